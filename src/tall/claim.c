#include "tall/claim.h"

#include "core/vector.h"

void claim_point(const struct master_objective *objective, const double *u) {
    shortlist_unscale(objective->list, u, objective->run->solution->x);
    objective->run->solution->has_point = true;
}

/* A variable that presses a bound to within rounding is put on it, if the objective allows. */
static void snap_to_bounds(const struct master_objective *objective, const double *u) {
    const struct problem *problem = objective->run->problem;
    struct solution *solution = objective->run->solution;
    double little = SOLVE_ROUNDING * vector_largest(problem->columns, u);
    for (int64_t j = 0; j < problem->columns; j++) {
        double x = solution->x[j], pressure = objective->run->objective->sign * solution->z[j];
        double bound =
            pressure > 0 || x < problem->lower[j] ? problem->lower[j] : problem->upper[j];
        bool is_held = pressure != 0 || x < problem->lower[j] || x > problem->upper[j];
        objective->x[j] =
            is_held && fabs(x - bound) <= little * objective->list->scale[j] ? bound : x;
    }
    /* An optimum has no ray, so the ray's room can take the gradient. */
    if (!isnan(objective_evaluate(objective->run->objective, objective->x, solution->ray)))
        vector_copy(problem->columns, objective->x, solution->x);
    vector_fill(problem->columns, 0, solution->ray);
}

success claim_optimal(const struct master_objective *objective, const double *u,
                      const char *reason) {
    struct run *run = objective->run;
    claim_point(objective, u);
    TRY(shortlist_store_multipliers(objective->list, run->objective->sign, run->solution));
    snap_to_bounds(objective, u);
    RUN_CONCLUDE(run, WEDGE_OPTIMAL, "%s", reason);
    return OK;
}

void claim_unbounded(const struct master_objective *objective, const double *u, const double *ray) {
    struct solution *solution = objective->run->solution;
    int64_t n = objective->run->problem->columns;
    claim_point(objective, u);
    shortlist_unscale(objective->list, ray, solution->ray);
    vector_scale(n, 1 / vector_largest(n, solution->ray), solution->ray);
    solution->has_ray = true;
    RUN_CONCLUDE(objective->run, WEDGE_UNBOUNDED,
                 "The objective improves without limit along a ray from a feasible point.");
}
