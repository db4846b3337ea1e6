#include "verify/conditions.h"

#include "core/vector.h"
#include "linalg/convexity.h"

struct study {
    const struct active_query *query;
    struct active_set *active;
    int64_t n;
    struct objective objective;
    double *gradient, *remainder, *terms;
    struct arena *arena;
};

/* Whether the multipliers of the right sign balance the gradient; the others become zero. */
static bool balances(const struct study *study) {
    int64_t n = study->n;
    vector_copy(n, study->gradient, study->remainder);
    vector_fill(n, 0, study->terms);
    for (int64_t k = 0; k < study->active->count; k++) {
        struct active_item *item = &study->active->items[k];
        if ((double)item->side * item->multiplier < 0)
            item->multiplier = 0;
        for (int64_t j = 0; item->multiplier != 0 && j < n; j++) {
            study->remainder[j] -= item->multiplier * item->normal[j];
            study->terms[j] += item->is_bound ? 0 : fabs(item->multiplier * item->normal[j]);
        }
    }
    double most_terms = GREATEST_FORCE * (1 + vector_largest(n, study->gradient));
    for (int64_t j = 0; j < n; j++)
        if (!(fabs(study->remainder[j]) <=
              study->query->tolerance *
                  (1 + fabs(study->gradient[j]) + fmin(study->terms[j], most_terms))))
            return false;
    return true;
}

/* Least squares on the independent items, whose lengths are given; the others have length 0. */
static void estimate_multipliers(const struct study *study, const struct qr *qr,
                                 const double *lengths, double *work) {
    qr_coordinates(qr, study->gradient, work);
    qr_solve(qr, work);
    for (int64_t k = 0, held = 0; k < study->active->count; k++)
        study->active->items[k].multiplier = lengths[k] > 0 ? work[held++] / lengths[k] : 0;
}

/* With dependent gradients the multipliers are not unique, so an estimate of the wrong sign decides
 * nothing, unless the gradient is not in their span at all. */
static success test_first_order(const struct study *study, struct conditions *conditions) {
    struct active_set *active = study->active;
    struct qr qr;
    double *lengths = arena_vector(study->arena, active->count),
           *work = arena_vector(study->arena, study->n);
    TRY(arena_ok(study->arena) && qr_create(&qr, study->n, study->arena));
    qr_clear(&qr);
    for (int64_t k = 0; k < active->count; k++) {
        lengths[k] = tangent_hold(&qr, &active->items[k], work);
        active->items[k].multiplier *= study->objective.sign;
    }
    conditions->is_regular = qr.count == active->row_count + active->bound_count ? YES : NO;
    conditions->is_stationary = YES;
    if (balances(study))
        return OK;
    estimate_multipliers(study, &qr, lengths, work);
    if (balances(study))
        return OK;
    bool is_outside_span =
        active_set_is_whole(active) &&
        qr_distance(&qr, work) >
            sqrt(study->query->tolerance) * (1 + vector_norm(study->n, study->gradient));
    conditions->is_stationary = conditions->is_regular == YES || is_outside_span ? NO : UNDECIDED;
    return OK;
}

/* A point that is stationary to within r is known to about the root of r, and so is its Hessian. */
static success test_second_order(struct study *study, struct conditions *conditions) {
    const struct problem *problem = study->query->problem;
    const double *x = study->query->solution->x;
    int64_t n = study->n;
    double *hessian = arena_matrix(study->arena, n, n), tolerance = study->query->tolerance;
    double *weights = arena_vector(study->arena, problem->nonlinear_count);
    TRY(arena_ok(study->arena));
    for (int64_t k = 0; k < study->active->count; k++) {
        const struct active_item *item = &study->active->items[k];
        if (!item->is_bound && item->index >= problem->rows) {
            weights[item->index - problem->rows] = -item->multiplier;
            conditions->has_curved_rows = true;
        }
    }
    objective_hessian(&study->objective, x, hessian);
    double size = vector_largest(n * n, hessian);
    constraints_add_hessian(&study->query->nonlinear->constraints, x, weights, hessian);
    size = fmax(size, vector_largest(n * n, hessian));
    struct curvature_test test = {
        .active = study->active,
        .n = n,
        .hessian = hessian,
        .margin = tolerance * size + 10 * sqrt(vector_largest(n, study->remainder)),
        .least_force = tolerance * (1 + vector_largest(n, study->gradient))};
    return tangent_curvature(&test, &conditions->curvature, study->arena->error);
}

static success study_point(struct study *study, struct conditions *conditions) {
    const struct problem *problem = study->query->problem;
    struct error *error = study->arena->error;
    TRY(arena_ok(study->arena) && objective_create(&study->objective, problem, true, error));
    if (isnan(objective_evaluate(&study->objective, study->query->solution->x, study->gradient)))
        return OK;
    TRY(test_first_order(study, conditions));
    return conditions->is_stationary != YES ||
           (test_second_order(study, conditions) &&
            objective_prove_convex(&study->objective, &conditions->is_convex, error) &&
            (!conditions->is_convex || rows_prove_convex(problem, &conditions->is_convex, error)));
}

success conditions_test(struct conditions *conditions, struct active_set *active,
                        const struct active_query *query, struct arena *arena) {
    int64_t n = query->problem->columns;
    *conditions = (struct conditions){.curvature = CURVATURE_UNKNOWN};
    if (active->row_count + active->bound_count > n)
        conditions->is_regular = NO;
    if (n > DENSE_TEST_LIMIT)
        return OK;
    struct study study = {.query = query,
                          .active = active,
                          .n = n,
                          .gradient = arena_vector(arena, n),
                          .remainder = arena_vector(arena, n),
                          .terms = arena_vector(arena, n),
                          .arena = arena};
    success ok = study_point(&study, conditions);
    objective_free(&study.objective);
    return ok;
}
