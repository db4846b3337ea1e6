#include "methods/nonlinear/scaled_nlp.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* Scaling brings a gradient's largest entry down to these, but by no more than `strongest`: a start
 * can be far steeper than the solution. */
static const double steepest_objective = 100, steepest_row = 10, strongest = 1e-8;

/* A function whose value and gradient are both below this is scaled up. */
static const double faint = 1e-2;

/* A steep gradient adds no more than this multiple of a row's own terms to its size. */
static const double most_leverage = 1e4;

bool view_create(struct view *view, struct run *run, struct constraints *constraints,
                 const struct roster *roster) {
    const struct problem *problem = run->problem;
    int64_t nonlinear = problem->nonlinear_count, m = nonlinear + roster->count;
    *view = (struct view){.pool = {.error = run->error},
                          .run = run,
                          .constraints = constraints,
                          .roster = roster,
                          .n = problem->columns,
                          .m = m,
                          .nonlinear_count = nonlinear,
                          .lower = problem->lower,
                          .upper = problem->upper,
                          .objective_scale = 1,
                          .objective_size = 1};
    view->row_lower = pool_vector(&view->pool, m);
    view->row_upper = pool_vector(&view->pool, m);
    view->row_scale = pool_vector(&view->pool, m);
    view->weights = pool_vector(&view->pool, nonlinear);
    TRY(pool_ok(&view->pool));
    vector_fill(m, 1, view->row_scale);
    for (int64_t i = 0; i < nonlinear; i++) {
        view->row_lower[i] = problem->nonlinear[i].lower;
        view->row_upper[i] = problem->nonlinear[i].upper;
    }
    for (int64_t k = 0; k < roster->count; k++) {
        view->row_lower[nonlinear + k] = roster->rows[k].lower;
        view->row_upper[nonlinear + k] = roster->rows[k].upper;
    }
    return true;
}

void view_free(struct view *view) {
    pool_free(&view->pool);
}

static double power_of_two(double value) {
    return ldexp(1, (int)lround(log2(value)));
}

static double function_scale(double slope, double value, double steepest) {
    if (slope > steepest)
        return power_of_two(fmax(steepest / slope, strongest));
    double size = fmax(slope, fabs(value));
    return slope > 0 && size < faint ? power_of_two(fmin(faint / size, 1 / strongest)) : 1;
}

static double choose_row_scale(const struct view *view, const struct point *point, int64_t i) {
    double slope = vector_largest(view->n, point_normal(view, point, i));
    if (i >= view->nonlinear_count)
        return slope > 1e-100 ? power_of_two(1 / slope) : 1;
    double gap =
        fmin(fabs(point->rows[i] - view->row_lower[i]), fabs(point->rows[i] - view->row_upper[i]));
    return function_scale(slope, fmax(gap, fabs(point->rows[i])), steepest_row);
}

void view_scale(struct view *view, struct point *point) {
    int64_t n = view->n;
    view->objective_scale =
        function_scale(vector_largest(n, point->gradient), point->value, steepest_objective);
    point->value *= view->objective_scale;
    vector_scale(n, view->objective_scale, point->gradient);
    for (int64_t i = 0; i < view->m; i++) {
        double scale = view->row_scale[i] = choose_row_scale(view, point, i);
        view->row_lower[i] *= scale;
        view->row_upper[i] *= scale;
        point->rows[i] *= scale;
        point->sizes[i] *= scale;
        point->y[i] *= view->objective_scale / scale;
        vector_scale(n, scale, point->jacobian + i * n);
    }
}

bool point_create(struct point *point, const struct view *view, struct pool *pool) {
    *point = (struct point){.x = pool_vector(pool, view->n),
                            .value = NAN,
                            .gradient = pool_vector(pool, view->n),
                            .rows = pool_vector(pool, view->m),
                            .jacobian = pool_matrix(pool, view->m, view->n),
                            .sizes = pool_vector(pool, view->m),
                            .y = pool_vector(pool, view->m)};
    return pool_ok(pool);
}

void point_copy(const struct view *view, const struct point *from, struct point *to) {
    vector_copy(view->n, from->x, to->x);
    to->value = from->value;
    vector_copy(view->n, from->gradient, to->gradient);
    vector_copy(view->m, from->rows, to->rows);
    vector_copy(view->m * view->n, from->jacobian, to->jacobian);
    vector_copy(view->m, from->sizes, to->sizes);
    vector_copy(view->m, from->y, to->y);
}

static void evaluate_linear_rows(const struct view *view, struct point *point) {
    int64_t n = view->n, first = view->nonlinear_count;
    for (int64_t i = first; i < view->m; i++) {
        const double *entries = roster_entries(view->roster, i - first);
        for (int64_t j = 0; j < n; j++)
            point->jacobian[i * n + j] = view->row_scale[i] * entries[j];
    }
    dense_multiply(view->m - first, n, point->jacobian + first * n, point->x, point->rows + first);
}

static void measure_rows(const struct view *view, struct point *point) {
    for (int64_t i = 0; i < view->m; i++) {
        double size = vector_dot_magnitude(view->n, point_normal(view, point, i), point->x);
        double scale = view->row_scale[i];
        if (i < view->nonlinear_count)
            size = fmin(size, most_leverage * scale * (1 + view->constraints->magnitudes[i]));
        point->sizes[i] = scale + size;
    }
}

bool view_evaluate(struct view *view, struct point *point) {
    int64_t n = view->n;
    point->value = NAN;
    TRY(vector_is_finite(n, point->x));
    double value = objective_evaluate(view->run->objective, point->x, point->gradient);
    TRY(!isnan(value) && constraints_evaluate(view->constraints, point->x, point->rows));
    vector_scale(n, view->objective_scale, point->gradient);
    vector_fill(view->nonlinear_count * n, 0, point->jacobian);
    for (int64_t i = 0; i < view->nonlinear_count; i++) {
        point->rows[i] *= view->row_scale[i];
        sparse_add_line(&view->constraints->jacobian, i, view->row_scale[i],
                        point->jacobian + i * n);
    }
    evaluate_linear_rows(view, point);
    measure_rows(view, point);
    TRY(vector_is_finite(view->m, point->rows));
    point->value = view->objective_scale * value;
    return true;
}

void view_hessian(struct view *view, const double *x, double weight, const double *y,
                  double *hessian) {
    int64_t size = view->n * view->n;
    if (weight == 0) {
        vector_fill(size, 0, hessian);
    } else {
        objective_hessian(view->run->objective, x, hessian);
        vector_scale(size, weight * view->objective_scale, hessian);
    }
    for (int64_t i = 0; i < view->nonlinear_count; i++)
        view->weights[i] = -y[i] * view->row_scale[i];
    constraints_add_hessian(view->constraints, x, view->weights, hessian);
    for (int64_t k = 0; k < size; k++)
        hessian[k] = isfinite(hessian[k]) ? hessian[k] : 0;
}

void view_lagrangian_gradient(const struct view *view, const struct point *point, double weight,
                              const double *y, double *gradient) {
    dense_multiply_transposed(view->m, view->n, point->jacobian, y, gradient);
    for (int64_t j = 0; j < view->n; j++)
        gradient[j] = weight * point->gradient[j] - gradient[j];
}

void view_clamp_rows(const struct view *view, const double *rows, double *clamped) {
    for (int64_t i = 0; i < view->m; i++)
        clamped[i] = fmin(fmax(rows[i], view->row_lower[i]), view->row_upper[i]);
}

double view_violation(const struct view *view, const double *rows) {
    double sum = 0;
    for (int64_t i = 0; i < view->m; i++)
        sum += fabs(view_excess(view, i, rows[i]));
    return sum;
}
