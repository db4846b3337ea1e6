#include "methods/cycle/probe.h"

#include "core/random.h"
#include "core/vector.h"
#include "tall/master/primal_iterate.h"
#include "tall/master/step_qp.h"

/* Each pair goes both ways along one direction, the first of them along (1, ..., 1). */
enum { PROBE_PAIRS = 3 };

static void choose_push(int64_t n, int probe, double length, double *push) {
    struct random random = random_stream(0, (uint64_t)probe / 2);
    for (int64_t j = 0; j < n; j++)
        push[j] = random_uniform(&random, probe < 2 ? 0.5 : -1, 1);
    vector_normalize(n, push);
    vector_scale(n, (probe % 2 ? 1 : -1) * PROBE_RADIUS * length, push);
}

static success probe(struct primal_iterate *iterate, struct master_solution *solution,
                     bool *found_lower) {
    int64_t n = iterate->n;
    double length = 0, *push = iterate->remainder, *point = iterate->work;
    double noise = PROBE_GAIN *
                   (fabs(iterate->value) + vector_dot_magnitude(n, iterate->gradient, iterate->u));
    TRY(iterate_length_scale(iterate, &length));
    face_fill(&iterate->face);
    for (int count = 0; count < 2 * PROBE_PAIRS && !*found_lower; count++) {
        struct dual_problem projection = {
            .face = &iterate->face, .origin = iterate->u, .gradient = push};
        bool is_feasible = false;
        choose_push(n, count, length, push);
        TRY(dual_exchange(&projection, iterate->direction, iterate->multipliers, &is_feasible));
        vector_step(n, iterate->u, 1, iterate->direction, point);
        *found_lower =
            is_feasible &&
            vector_norm(n, iterate->direction) > PROBE_MOVE * PROBE_RADIUS * length &&
            master_evaluate(iterate->objective, point, point + n) < iterate->value - noise;
    }
    if (*found_lower)
        vector_copy(n, point, solution->point);
    return OK;
}

success probe_around_target(struct master *master, bool *found_lower) {
    struct primal_iterate iterate;
    *found_lower = false;
    success ok =
        iterate_create(&iterate, &master->objective, &master->list, master->solution.point) &&
        probe(&iterate, &master->solution, found_lower);
    iterate_free(&iterate);
    return ok;
}
