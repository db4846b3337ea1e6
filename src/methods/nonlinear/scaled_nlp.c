#include "methods/nonlinear/scaled_nlp.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* Scaling brings a gradient's largest entry down to these, but by no more than
 * STRONGEST_SCALING. */
static const double steepest_objective = 100, steepest_row = 10;

success nlp_create(struct scaled_nlp *nlp, struct run *run, struct constraints *constraints,
                   const struct row_pool *pool) {
    const struct problem *problem = run->problem;
    int64_t nonlinear = problem->nonlinear_count, m = nonlinear + pool->count;
    *nlp = (struct scaled_nlp){.arena = {.error = run->error},
                               .run = run,
                               .constraints = constraints,
                               .pool = pool,
                               .n = problem->columns,
                               .m = m,
                               .nonlinear_count = nonlinear,
                               .lower = problem->lower,
                               .upper = problem->upper,
                               .objective_scale = 1,
                               .objective_size = 1};
    nlp->row_lower = arena_vector(&nlp->arena, m);
    nlp->row_upper = arena_vector(&nlp->arena, m);
    nlp->row_scale = arena_vector(&nlp->arena, m);
    nlp->weights = arena_vector(&nlp->arena, nonlinear);
    TRY(arena_ok(&nlp->arena));
    vector_fill(m, 1, nlp->row_scale);
    for (int64_t i = 0; i < nonlinear; i++) {
        nlp->row_lower[i] = problem->nonlinear[i].lower;
        nlp->row_upper[i] = problem->nonlinear[i].upper;
    }
    for (int64_t k = 0; k < pool->count; k++) {
        nlp->row_lower[nonlinear + k] = pool->rows.lower[k];
        nlp->row_upper[nonlinear + k] = pool->rows.upper[k];
    }
    return OK;
}

void nlp_free(struct scaled_nlp *nlp) {
    arena_free(&nlp->arena);
}

static double power_of_two(double value) {
    return ldexp(1, (int)lround(log2(value)));
}

static double function_scale(double slope, double value, double steepest) {
    if (slope > steepest)
        return power_of_two(fmax(steepest / slope, STRONGEST_SCALING));
    double size = fmax(slope, fabs(value));
    return slope > 0 && size < FAINT ? power_of_two(fmin(FAINT / size, 1 / STRONGEST_SCALING)) : 1;
}

static double choose_row_scale(const struct scaled_nlp *nlp, const struct nlp_point *point,
                               int64_t i) {
    double slope = vector_largest(nlp->n, point_normal(nlp, point, i));
    if (i >= nlp->nonlinear_count)
        return slope > SMALLEST_SCALE ? power_of_two(1 / slope) : 1;
    double gap =
        fmin(fabs(point->rows[i] - nlp->row_lower[i]), fabs(point->rows[i] - nlp->row_upper[i]));
    return function_scale(slope, fmax(gap, fabs(point->rows[i])), steepest_row);
}

void nlp_scale(struct scaled_nlp *nlp, struct nlp_point *point) {
    int64_t n = nlp->n;
    nlp->objective_scale =
        function_scale(vector_largest(n, point->gradient), point->value, steepest_objective);
    point->value *= nlp->objective_scale;
    vector_scale(n, nlp->objective_scale, point->gradient);
    for (int64_t i = 0; i < nlp->m; i++) {
        double scale = nlp->row_scale[i] = choose_row_scale(nlp, point, i);
        nlp->row_lower[i] *= scale;
        nlp->row_upper[i] *= scale;
        point->rows[i] *= scale;
        point->sizes[i] *= scale;
        point->y[i] *= nlp->objective_scale / scale;
        vector_scale(n, scale, point->jacobian + i * n);
    }
}

success point_create(struct nlp_point *point, const struct scaled_nlp *nlp, struct arena *arena) {
    *point = (struct nlp_point){.x = arena_vector(arena, nlp->n),
                                .value = NAN,
                                .gradient = arena_vector(arena, nlp->n),
                                .rows = arena_vector(arena, nlp->m),
                                .jacobian = arena_matrix(arena, nlp->m, nlp->n),
                                .sizes = arena_vector(arena, nlp->m),
                                .y = arena_vector(arena, nlp->m)};
    return arena_ok(arena);
}

void point_copy(const struct scaled_nlp *nlp, const struct nlp_point *from, struct nlp_point *to) {
    vector_copy(nlp->n, from->x, to->x);
    to->value = from->value;
    vector_copy(nlp->n, from->gradient, to->gradient);
    vector_copy(nlp->m, from->rows, to->rows);
    vector_copy(nlp->m * nlp->n, from->jacobian, to->jacobian);
    vector_copy(nlp->m, from->sizes, to->sizes);
    vector_copy(nlp->m, from->y, to->y);
}

static void evaluate_linear_rows(const struct scaled_nlp *nlp, struct nlp_point *point) {
    int64_t n = nlp->n, first = nlp->nonlinear_count;
    for (int64_t i = first; i < nlp->m; i++) {
        row_expand(row_set_at(&nlp->pool->rows, i - first), n, point->jacobian + i * n);
        vector_scale(n, nlp->row_scale[i], point->jacobian + i * n);
    }
    dense_multiply(nlp->m - first, n, point->jacobian + first * n, point->x, point->rows + first);
}

static void measure_rows(const struct scaled_nlp *nlp, struct nlp_point *point) {
    for (int64_t i = 0; i < nlp->m; i++) {
        double size = vector_dot_magnitude(nlp->n, point_normal(nlp, point, i), point->x);
        double scale = nlp->row_scale[i];
        if (i < nlp->nonlinear_count)
            size = fmin(size, GREATEST_LEVERAGE * scale * (1 + nlp->constraints->magnitudes[i]));
        point->sizes[i] = scale + size;
    }
}

bool nlp_evaluate(struct scaled_nlp *nlp, struct nlp_point *point) {
    int64_t n = nlp->n;
    point->value = NAN;
    if (!vector_is_finite(n, point->x))
        return false;
    double value = objective_evaluate(nlp->run->objective, point->x, point->gradient);
    if (!(!isnan(value) && constraints_evaluate(nlp->constraints, point->x, point->rows)))
        return false;
    vector_scale(n, nlp->objective_scale, point->gradient);
    vector_fill(nlp->nonlinear_count * n, 0, point->jacobian);
    for (int64_t i = 0; i < nlp->nonlinear_count; i++) {
        point->rows[i] *= nlp->row_scale[i];
        sparse_add_line(&nlp->constraints->jacobian, i, nlp->row_scale[i], point->jacobian + i * n);
    }
    evaluate_linear_rows(nlp, point);
    measure_rows(nlp, point);
    if (!vector_is_finite(nlp->m, point->rows))
        return false;
    point->value = nlp->objective_scale * value;
    return true;
}

void nlp_hessian(struct scaled_nlp *nlp, const double *x, double weight, const double *y,
                 double *hessian) {
    int64_t size = nlp->n * nlp->n;
    if (weight == 0) {
        vector_fill(size, 0, hessian);
    } else {
        objective_hessian(nlp->run->objective, x, hessian);
        vector_scale(size, weight * nlp->objective_scale, hessian);
    }
    for (int64_t i = 0; i < nlp->nonlinear_count; i++)
        nlp->weights[i] = -y[i] * nlp->row_scale[i];
    constraints_add_hessian(nlp->constraints, x, nlp->weights, hessian);
    for (int64_t k = 0; k < size; k++)
        hessian[k] = isfinite(hessian[k]) ? hessian[k] : 0;
}

void nlp_lagrangian_gradient(const struct scaled_nlp *nlp, const struct nlp_point *point,
                             double weight, const double *y, double *gradient) {
    dense_multiply_transposed(nlp->m, nlp->n, point->jacobian, y, gradient);
    for (int64_t j = 0; j < nlp->n; j++)
        gradient[j] = weight * point->gradient[j] - gradient[j];
}

void nlp_clamp_rows(const struct scaled_nlp *nlp, const double *rows, double *clamped) {
    for (int64_t i = 0; i < nlp->m; i++)
        clamped[i] = fmin(fmax(rows[i], nlp->row_lower[i]), nlp->row_upper[i]);
}

double nlp_violation(const struct scaled_nlp *nlp, const double *rows) {
    double sum = 0;
    for (int64_t i = 0; i < nlp->m; i++)
        sum += fabs(nlp_excess(nlp, i, rows[i]));
    return sum;
}
