#include "methods/textbook/subfeasible/arc.h"

#include "core/vector.h"

enum { MOST_TRIALS = 50 };

static const double longest_step = 10;

success arc_create(struct arc *arc, struct scaled_nlp *nlp, const struct direction_system *system,
                   struct arena *arena) {
    *arc = (struct arc){.nlp = nlp,
                        .system = system,
                        .direction = arena_vector(arena, nlp->n + 1),
                        .correction = arena_vector(arena, nlp->n + 1),
                        .pushes = arena_vector(arena, 2 * (nlp->n + nlp->m))};
    return point_create(&arc->end, nlp, arena);
}

double arc_room(const struct sides *sides, const double *direction, double kept) {
    double step = 1;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++) {
        double rate = side_rate(sides, side, direction);
        /* A variable that is on its bound is put back there. */
        if (rate > 0 && side->slack > 0)
            step = fmin(step, (1 - kept) * side->slack / rate);
    }
    return step;
}

static bool evaluate_end(struct arc *arc) {
    const struct sides *sides = arc->system->sides;
    double *x = arc->end.x;
    vector_step(arc->nlp->n, arc->direction, arc->step, arc->correction, x);
    vector_step(arc->nlp->n, sides->point->x, arc->step, x, x);
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (side->is_bound && !side->is_violated && side_value(side, &arc->end) > 0)
            x[side->index] = side->limit;
    return nlp_evaluate(arc->nlp, &arc->end);
}

/* The level stays as far above the violated sides as the step foresaw, if that is low enough. */
static double choose_level(const struct arc *arc, double highest, double ceiling) {
    const struct sides *sides = arc->system->sides;
    double gap = (ceiling - highest) / 2;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (side->is_violated)
            gap = fmin(gap, side->slack - arc->step * side_rate(sides, side, arc->direction));
    return highest + gap;
}

static bool end_is_acceptable(struct arc *arc, struct arc_demands demands) {
    const struct sides *sides = arc->system->sides;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (!(side->is_violated || side->is_equality ||
              -side_value(side, &arc->end) >= demands.kept * side->slack / 2))
            return false;
    double goal = sides_goal(sides, &arc->end);
    double now = sides->violated > 0 ? sides->level : sides_goal(sides, sides->point);
    double ceiling = now + SUFFICIENT_DECREASE * arc->step * demands.slope - demands.fall;
    arc->level = choose_level(arc, goal, ceiling);
    return goal < ceiling;
}

/* False if the correction is too large to be believed. */
static bool correct(struct arc *arc) {
    const struct sides *sides = arc->system->sides;
    int64_t n = arc->nlp->n;
    bool is_curved = false;
    for (int64_t k = 0; k < sides->count; k++) {
        const struct side *side = &sides->items[k];
        arc->pushes[k] = 0;
        if (!side->is_working || side->is_bound || side->index >= arc->nlp->nonlinear_count)
            continue;
        double rate =
            side_rate(sides, side, arc->direction) + (side->is_violated ? arc->direction[n] : 0);
        double bend =
            side_value(side, &arc->end) - side_value(side, sides->point) - arc->step * rate;
        arc->pushes[k] = side->weight * bend / (arc->step * arc->step);
        is_curved = true;
    }
    if (!is_curved)
        return false;
    system_solve(arc->system, NULL, arc->pushes, arc->correction);
    if (arc->step * system_length(arc->system, arc->correction) <=
        4 * system_length(arc->system, arc->direction))
        return true;
    vector_fill(n + 1, 0, arc->correction);
    return false;
}

bool arc_search(struct arc *arc, struct arc_demands demands) {
    double length = system_length(arc->system, arc->direction);
    arc->first =
        fmin(arc_room(arc->system->sides, arc->direction, demands.kept), longest_step / length);
    arc->step = arc->first;
    arc->is_corrected = false;
    vector_fill(arc->nlp->n + 1, 0, arc->correction);
    for (int count = 0; count < MOST_TRIALS; count++) {
        bool is_defined = evaluate_end(arc);
        if (is_defined && end_is_acceptable(arc, demands))
            return true;
        if (count == 0 && is_defined && correct(arc))
            arc->is_corrected = true;
        else
            arc->step *= count < 4 ? 0.7 : 0.4;
    }
    return false;
}
