#include "methods/cycle/probe.h"

#include "core/random.h"
#include "core/vector.h"
#include "tall/master/dual.h"
#include "tall/master/primal_iterate.h"

/* Each pair goes both ways along one direction, the first of them along (1, ..., 1). */
enum { PROBE_PAIRS = 3 };

/* Of the problem's length scale. */
static const double radius = 1e-2;

static void choose_push(int64_t n, int probe, double length, double *push) {
    struct random random = random_stream(0, (uint64_t)probe / 2);
    for (int64_t j = 0; j < n; j++)
        push[j] = random_uniform(&random, probe < 2 ? 0.5 : -1, 1);
    vector_normalize(n, push);
    vector_scale(n, (probe % 2 ? 1 : -1) * radius * length, push);
}

static bool probe(struct walker *walker, struct target *target, bool *found_lower) {
    int64_t n = walker->n;
    double length = 0, *push = walker->remainder, *point = walker->work;
    double noise =
        1e-9 * (fabs(walker->value) + vector_dot_magnitude(n, walker->gradient, walker->u));
    TRY(walker_length_scale(walker, &length));
    face_fill(&walker->face);
    for (int count = 0; count < 2 * PROBE_PAIRS && !*found_lower; count++) {
        struct dual_problem projection = {
            .face = &walker->face, .origin = walker->u, .gradient = push};
        bool is_feasible = false;
        choose_push(n, count, length, push);
        TRY(dual_exchange(&projection, walker->direction, walker->multipliers, &is_feasible));
        vector_step(n, walker->u, 1, walker->direction, point);
        *found_lower = is_feasible && vector_norm(n, walker->direction) > 1e-3 * radius * length &&
                       goal_evaluate(walker->goal, point, point + n) < walker->value - noise;
    }
    if (*found_lower)
        vector_copy(n, point, target->point);
    return true;
}

bool probe_around_target(struct search *search, bool *found_lower) {
    struct walker walker;
    *found_lower = false;
    bool ok = walker_create(&walker, &search->goal, &search->list, search->target.point) &&
              probe(&walker, &search->target, found_lower);
    walker_free(&walker);
    return ok;
}
