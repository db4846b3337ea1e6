#include "model/objective.h"

#include "core/vector.h"

static success copy_parts(struct objective *objective, struct error *error) {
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
    return OK;
}

success objective_create(struct objective *objective, const struct problem *problem, bool expand,
                         struct error *error) {
    *objective = (struct objective){
        .arena = {.error = error}, .problem = problem, .sign = problem->maximize ? -1 : 1};
    const struct expression *expression = &problem->expression;
    objective->work = arena_matrix(&objective->arena, 3, problem->columns);
    TRY(tape_create(&objective->tape, expression, problem->columns, &objective->arena));
    TRY(copy_parts(objective, error));
    if (expand)
        return polynomial_add(&objective->parts, expression, objective->sign, error);
    struct term whole = {expression->count - 1, objective->sign};
    return expression->count == 0 ||
           expression_terms(expression, whole, &objective->parts.rest, error);
}

void objective_free(struct objective *objective) {
    polynomial_free(&objective->parts);
    arena_free(&objective->arena);
}

int objective_degree(const struct objective *objective) {
    if (objective->parts.rest.count > 0 || objective->problem->callback.value)
        return DEGREE_OTHER;
    return objective->parts.quadratic.count > 0 ? 2 : 1;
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
        value += objective->sign *
                 callback_evaluate(&objective->problem->callback, n, x, objective->work);
        vector_step(n, gradient, objective->sign, objective->work, gradient);
    }
    return isfinite(value) && vector_is_finite(n, gradient) ? value : NAN;
}

void objective_hessian(struct objective *objective, const double *x, double *hessian) {
    const struct polynomial *parts = &objective->parts;
    int64_t n = objective->problem->columns;
    vector_fill(n * n, 0, hessian);
    if (objective->problem->callback.value) {
        objective->evaluations +=
            callback_hessian(&objective->problem->callback, n, x, hessian, objective->work);
        vector_scale(n * n, objective->sign, hessian);
    }
    for (int64_t k = 0; k < parts->quadratic.count; k++) {
        struct entry entry = parts->quadratic.items[k];
        hessian[entry.row * n + entry.column] += entry.value;
    }
    for (int64_t k = 0; k < parts->rest.count; k++)
        term_add_hessian(&objective->tape, parts->rest.items[k], x, hessian);
}
