#include "methods/textbook/subfeasible/sides.h"

#include "core/vector.h"

double side_value(const struct side *side, const struct nlp_point *point) {
    return side->sign * ((side->is_bound ? point->x : point->rows)[side->index] - side->limit);
}

static void add_limits(struct sides *sides, int64_t index, bool is_bound, double lower,
                       double upper) {
    for (int sign = -1; sign <= 1 && lower != upper; sign += 2) {
        struct side side = {index, sign, sign < 0 ? lower : upper, .is_bound = is_bound};
        if (isinf(side.limit))
            continue;
        side.is_violated = side_value(&side, sides->point) > 0;
        sides->violated += side.is_violated;
        sides->items[sides->count++] = side;
    }
}

success sides_create(struct sides *sides, const struct scaled_nlp *nlp,
                     const struct nlp_point *point, struct arena *arena) {
    *sides =
        (struct sides){.nlp = nlp,
                       .point = point,
                       .items = arena_allocate(arena, 2 * (nlp->n + nlp->m), sizeof(struct side))};
    TRY(arena_ok(arena));
    for (int64_t j = 0; j < nlp->n; j++)
        add_limits(sides, j, true, nlp->lower[j], nlp->upper[j]);
    for (int64_t i = 0; i < nlp->m; i++)
        add_limits(sides, i, false, nlp->row_lower[i], nlp->row_upper[i]);
    sides->level = sides->violated > 0 ? 1.1 * sides_goal(sides, point) + LEAST_LEVEL : 0;
    sides_measure(sides);
    return OK;
}

void sides_add_equalities(struct sides *sides) {
    const struct scaled_nlp *nlp = sides->nlp;
    for (int64_t i = 0; i < nlp->m; i++)
        if (nlp->row_lower[i] == nlp->row_upper[i])
            sides->items[sides->count++] =
                (struct side){i, sides->point->rows[i] > nlp->row_lower[i] ? -1 : 1,
                              nlp->row_lower[i], .is_equality = true};
    sides_measure(sides);
}

void sides_measure(struct sides *sides) {
    sides->violated = 0;
    for (struct side *side = sides->items; side < sides->items + sides->count; side++) {
        double g = side_value(side, sides->point);
        if (side->is_equality && g > 0) {
            side->sign = -side->sign;
            side->multiplier = 2 * sides->price - side->multiplier;
            g = -g;
        }
        side->is_violated &= g > 0;
        side->slack = (side->is_violated ? sides->level : 0) - g;
        sides->violated += side->is_violated;
    }
}

double side_size(const struct sides *sides, const struct side *side) {
    const struct scaled_nlp *nlp = sides->nlp;
    const struct nlp_point *point = sides->point;
    if (side->is_bound)
        return 1 + fabs(point->x[side->index]);
    return nlp->row_scale[side->index] +
           vector_dot_magnitude(nlp->n, point_normal(nlp, point, side->index), point->x);
}

static double allowance(const struct sides *sides, const struct side *side) {
    return sides->nlp->run->blocking_tolerance / 2 * side_size(sides, side);
}

static bool is_tight(const struct sides *sides, const struct side *side) {
    return side->is_working && !side->is_equality &&
           side->slack < (side->is_loosened ? 4 : 1) * allowance(sides, side);
}

bool sides_loosen(struct sides *sides) {
    bool has_loosened = false;
    for (struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (is_tight(sides, side) && !side->is_loosened) {
            side->limit += side->sign * allowance(sides, side);
            has_loosened = side->is_loosened = true;
        }
    sides_measure(sides);
    return has_loosened;
}

void sides_open_pinch(struct sides *sides, double heaviest) {
    bool is_pinched = false;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++)
        is_pinched |=
            is_tight(sides, side) && !side->is_pinched &&
            (side->is_violated ? sides->level < allowance(sides, side) : side->weight > heaviest);
    if (!is_pinched)
        return;
    sides_loosen(sides);
    for (struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (is_tight(sides, side)) {
            side->is_pinched = true;
            side->is_working = false;
        }
}

double side_rate(const struct sides *sides, const struct side *side, const double *direction) {
    int64_t n = sides->nlp->n;
    double rate =
        side->is_bound
            ? direction[side->index]
            : vector_dot(n, point_normal(sides->nlp, sides->point, side->index), direction);
    return side->sign * rate - (side->is_violated ? direction[n] : 0);
}

void side_add_normal(const struct sides *sides, const struct side *side, double factor,
                     double *result) {
    int64_t n = sides->nlp->n;
    if (side->is_bound)
        result[side->index] += factor * side->sign;
    else
        vector_step(n, result, factor * side->sign,
                    point_normal(sides->nlp, sides->point, side->index), result);
    result[n] -= side->is_violated ? factor : 0;
}

double sides_goal(const struct sides *sides, const struct nlp_point *point) {
    double highest = -INFINITY, slacks = 0;
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++) {
        if (side->is_violated)
            highest = fmax(highest, side_value(side, point));
        else if (side->is_equality)
            slacks += fabs(side_value(side, point));
    }
    return sides->violated > 0 ? highest : point->value + sides->price * slacks;
}

void sides_goal_gradient(const struct sides *sides, double *gradient) {
    int64_t n = sides->nlp->n;
    vector_fill(n, 0, gradient);
    gradient[n] = sides->violated > 0;
    if (sides->violated > 0)
        return;
    vector_copy(n, sides->point->gradient, gradient);
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++)
        if (side->is_equality)
            side_add_normal(sides, side, -sides->price, gradient);
}

void sides_to_rows(const struct sides *sides, bool by_weights, double *y) {
    vector_fill(sides->nlp->m, 0, y);
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++) {
        if (side->is_bound || !side->is_working)
            continue;
        double multiplier = by_weights ? side->weight : side->multiplier;
        y[side->index] -=
            side->sign * (side->is_equality ? multiplier - sides->price : fmax(multiplier, 0));
    }
}
