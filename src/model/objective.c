#include "model/objective.h"

#include "core/vector.h"

static bool copy_parts(struct objective *objective, struct error *error) {
    const struct problem *problem = objective->problem;
    struct polynomial *parts = &objective->parts;
    parts->constant = objective->sign * problem->offset;
    for (int64_t j = 0; j < problem->columns; j++)
        if (problem->linear[j] != 0)
            TRY(entries_add(&parts->linear, 0, j, objective->sign * problem->linear[j], error));
    for (int64_t k = 0; k < problem->quadratic.count; k++) {
        struct entry entry = problem->quadratic.items[k];
        TRY(entries_add(&parts->quadratic, entry.row, entry.column, objective->sign * entry.value,
                        error));
    }
    return true;
}

bool objective_create(struct objective *objective, const struct problem *problem, bool expand,
                      struct error *error) {
    *objective = (struct objective){
        .pool = {.error = error}, .problem = problem, .sign = problem->maximize ? -1 : 1};
    const struct expression *expression = &problem->expression;
    objective->work = pool_matrix(&objective->pool, 3, problem->columns);
    TRY(tape_create(&objective->tape, expression, problem->columns, &objective->pool));
    TRY(copy_parts(objective, error));
    if (expand)
        return polynomial_add(&objective->parts, expression, objective->sign, error);
    struct term whole = {expression->count - 1, objective->sign};
    return expression->count == 0 ||
           expression_terms(expression, whole, &objective->parts.rest, error);
}

void objective_free(struct objective *objective) {
    polynomial_free(&objective->parts);
    pool_free(&objective->pool);
}

int objective_degree(const struct objective *objective) {
    if (objective->parts.rest.count > 0 || objective->problem->callback.value)
        return DEGREE_OTHER;
    return objective->parts.quadratic.count > 0 ? 2 : 1;
}

static double call_back(struct objective *objective, const double *x, double *gradient) {
    const struct callback *callback = &objective->problem->callback;
    double value = NAN;
    vector_fill(objective->problem->columns, 0, gradient);
    bool defined = callback->value(callback->user, x, &value, gradient) == 0 && isfinite(value) &&
                   vector_is_finite(objective->problem->columns, gradient);
    return defined ? value : NAN;
}

double objective_evaluate(struct objective *objective, const double *x, double *gradient) {
    const struct polynomial *parts = &objective->parts;
    int64_t n = objective->problem->columns;
    objective->evaluations++;
    vector_fill(n, 0, gradient);
    entries_multiply_add(&parts->quadratic, x, gradient);
    double value = parts->constant + vector_dot(n, x, gradient) / 2;
    entries_multiply_add(&parts->linear, x, &value);
    for (int64_t k = 0; k < parts->linear.count; k++)
        gradient[parts->linear.items[k].column] += parts->linear.items[k].value;
    for (int64_t k = 0; k < parts->rest.count; k++)
        value += term_evaluate(&objective->tape, parts->rest.items[k], x, gradient);
    if (objective->problem->callback.value) {
        value += objective->sign * call_back(objective, x, objective->work);
        vector_step(n, gradient, objective->sign, objective->work, gradient);
    }
    return isfinite(value) && vector_is_finite(n, gradient) ? value : NAN;
}

/* Tries shorter steps to either side until the callback is defined; failing that, the row is 0. */
static void difference_row(struct objective *objective, const double *x, int64_t j, double *row) {
    int64_t n = objective->problem->columns;
    double *here = objective->work, *there = here + n, *moved = there + n;
    double step = 1e-7 * (x[j] != 0 ? fmax(fabs(x[j]), fmin(1e-3, 1e3 * fabs(x[j]))) : 1);
    vector_copy(n, x, moved);
    for (int attempt = 0; attempt < 8; attempt++) {
        moved[j] = x[j] + step;
        objective->evaluations++;
        if (!isnan(call_back(objective, moved, there))) {
            for (int64_t k = 0; k < n; k++)
                row[k] = (there[k] - here[k]) / (moved[j] - x[j]);
            return;
        }
        step *= -0.1;
    }
}

static void callback_hessian(struct objective *objective, const double *x, double *hessian) {
    const struct callback *callback = &objective->problem->callback;
    int64_t n = objective->problem->columns;
    if (!callback->hessian || callback->hessian(callback->user, x, hessian) != 0) {
        vector_fill(n * n, 0, hessian);
        if (isnan(call_back(objective, x, objective->work)))
            return;
        for (int64_t j = 0; j < n; j++)
            difference_row(objective, x, j, hessian + j * n);
    }
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j <= i; j++)
            hessian[i * n + j] = hessian[j * n + i] =
                objective->sign * (hessian[i * n + j] + hessian[j * n + i]) / 2;
}

void objective_hessian(struct objective *objective, const double *x, double *hessian) {
    const struct polynomial *parts = &objective->parts;
    int64_t n = objective->problem->columns;
    vector_fill(n * n, 0, hessian);
    if (objective->problem->callback.value)
        callback_hessian(objective, x, hessian);
    for (int64_t k = 0; k < parts->quadratic.count; k++) {
        struct entry entry = parts->quadratic.items[k];
        hessian[entry.row * n + entry.column] += entry.value;
    }
    for (int64_t k = 0; k < parts->rest.count; k++)
        term_add_hessian(&objective->tape, parts->rest.items[k], x, hessian);
}
