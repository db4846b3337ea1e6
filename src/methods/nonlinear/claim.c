#include "methods/nonlinear/claim.h"

#include "core/vector.h"
#include "run/claim.h"

/* Far out, the parts of a step that are this much smaller than the rest only follow a curve. */
static const double ray_noise = 1e-9;

/* The solution's z holds the view's already. */
static bool store_multipliers(const struct view *view, const struct point *point, double factor) {
    struct run *run = view->run;
    struct entries binding = {0};
    bool ok = true;
    for (int64_t i = 0; ok && i < view->m; i++) {
        int64_t row = i < view->nonlinear_count
                          ? run->problem->rows + i
                          : view->roster->rows[i - view->nonlinear_count].number;
        ok = entries_add(&binding, row, 0, factor * view->row_scale[i] * point->y[i], run->error);
    }
    for (int64_t j = 0; j < view->n; j++)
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

bool claim_local_optimum(const struct view *view, const struct point *point) {
    struct run *run = view->run;
    residuals_bound_multipliers(view, point, run->solution->z);
    claim_optimal_status(run);
    return store_multipliers(view, point, run->objective->sign / view->objective_scale);
}

bool claim_local_infeasibility(const struct view *view, const struct point *point) {
    struct run *run = view->run;
    residuals_of_violation(view, point, run->solution->z);
    solution_conclude(run->solution, WEDGE_INFEASIBLE,
                      "The violation has a minimum above zero, and no feasible point was found.");
    return store_multipliers(view, point, 1 / vector_largest(view->m, point->y));
}

static void withdraw_multipliers(struct run *run) {
    run->solution->has_multipliers = false;
    run->solution->binding_count = 0;
    vector_fill(run->problem->columns, 0, run->solution->z);
}

void claim_last_stride(const struct course *course) {
    struct run *run = course->run;
    int64_t n = run->problem->columns;
    withdraw_multipliers(run);
    run_claim_point(run, course->record.foothold);
    run_claim_ray(run, course->stride);
    vector_scale(n, 1 / vector_largest(n, course->stride), run->solution->ray);
    vector_drop_noise(n, ray_noise, run->solution->ray);
    solution_conclude(run->solution, WEDGE_UNBOUNDED,
                      "The objective improves without limit along the ray, which stays feasible.");
}

void claim_best_point(const struct course *course) {
    withdraw_multipliers(course->run);
    run_claim_point(course->run, isinf(course->record.primal) ? course->x : course->record.x);
}
