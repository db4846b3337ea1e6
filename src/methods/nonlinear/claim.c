#include "methods/nonlinear/claim.h"

#include "core/vector.h"
#include "run/claim.h"

/* The solution's z holds the scaled NLP's already. */
static success store_multipliers(const struct scaled_nlp *nlp, const struct nlp_point *point,
                                 double factor) {
    struct run *run = nlp->run;
    struct entries binding = {0};
    success ok = OK;
    for (int64_t i = 0; ok && i < nlp->m; i++) {
        int64_t row = i < nlp->nonlinear_count ? run->problem->rows + i
                                               : nlp->pool->items[i - nlp->nonlinear_count].number;
        ok = entries_add(&binding, row, 0, factor * nlp->row_scale[i] * point->y[i], run->error);
    }
    for (int64_t j = 0; j < nlp->n; j++)
        run->solution->z[j] = factor * run->solution->z[j] + 0.0;
    run_claim_point(run, point->x);
    ok = ok && solution_set_binding(run->solution, &binding);
    entries_free(&binding);
    return ok;
}

void claim_optimal_status(struct run *run) {
    solution_conclude(run->solution, WEDGE_OPTIMAL,
                      "The point meets every constraint and the conditions for an optimum.");
}

success claim_local_optimum(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    struct run *run = nlp->run;
    residuals_bound_multipliers(nlp, point, run->solution->z);
    claim_optimal_status(run);
    return store_multipliers(nlp, point, run->objective->sign / nlp->objective_scale);
}

success claim_local_infeasibility(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    struct run *run = nlp->run;
    residuals_of_violation(nlp, point, run->solution->z);
    solution_conclude(run->solution, WEDGE_INFEASIBLE,
                      "The violation has a minimum above zero, and no feasible point was found.");
    return store_multipliers(nlp, point, 1 / vector_largest(nlp->m, point->y));
}

static void withdraw_multipliers(struct run *run) {
    run->solution->has_multipliers = false;
    run->solution->binding_count = 0;
    vector_fill(run->problem->columns, 0, run->solution->z);
}

void claim_last_stride(const struct nlp_state *state) {
    struct run *run = state->run;
    int64_t n = run->problem->columns;
    withdraw_multipliers(run);
    run_claim_point(run, state->best.foothold);
    run_claim_ray(run, state->stride);
    vector_scale(n, 1 / vector_largest(n, state->stride), run->solution->ray);
    vector_drop_noise(n, RAY_NOISE, run->solution->ray);
    solution_conclude(run->solution, WEDGE_UNBOUNDED,
                      "The objective improves without limit along the ray, which stays feasible.");
}

void claim_best_point(const struct nlp_state *state) {
    withdraw_multipliers(state->run);
    run_claim_point(state->run, isinf(state->best.primal) ? state->x : state->best.x);
}
