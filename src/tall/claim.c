#include "tall/claim.h"

#include "core/vector.h"

void claim_point(const struct goal *goal, const double *u) {
    list_unscale(goal->list, u, goal->run->solution->x);
    goal->run->solution->has_point = true;
}

/* A variable that presses a bound to within rounding is put on it, if the objective allows. */
static void snap_to_bounds(const struct goal *goal, const double *u) {
    const struct problem *problem = goal->run->problem;
    struct solution *solution = goal->run->solution;
    double little = 1e-13 * vector_largest(problem->columns, u);
    for (int64_t j = 0; j < problem->columns; j++) {
        double x = solution->x[j], pressure = goal->run->objective->sign * solution->z[j];
        double bound =
            pressure > 0 || x < problem->lower[j] ? problem->lower[j] : problem->upper[j];
        bool is_held = pressure != 0 || x < problem->lower[j] || x > problem->upper[j];
        goal->x[j] = is_held && fabs(x - bound) <= little * goal->list->scale[j] ? bound : x;
    }
    /* An optimum has no ray, so the ray's room can take the gradient. */
    if (!isnan(objective_evaluate(goal->run->objective, goal->x, solution->ray)))
        vector_copy(problem->columns, goal->x, solution->x);
    vector_fill(problem->columns, 0, solution->ray);
}

bool claim_optimal(const struct goal *goal, const double *u, const char *reason) {
    struct run *run = goal->run;
    claim_point(goal, u);
    TRY(list_store_multipliers(goal->list, run->objective->sign, run->solution));
    snap_to_bounds(goal, u);
    RUN_CONCLUDE(run, WEDGE_OPTIMAL, "%s", reason);
    return true;
}

void claim_unbounded(const struct goal *goal, const double *u, const double *ray) {
    struct solution *solution = goal->run->solution;
    int64_t n = goal->run->problem->columns;
    claim_point(goal, u);
    list_unscale(goal->list, ray, solution->ray);
    vector_scale(n, 1 / vector_largest(n, solution->ray), solution->ray);
    solution->has_ray = true;
    RUN_CONCLUDE(goal->run, WEDGE_UNBOUNDED,
                 "The objective improves without limit along a ray from a feasible point.");
}
