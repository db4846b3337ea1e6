#include "model/constraints.h"

#include "core/vector.h"

static success list_variables(const struct problem *problem, struct entries *pattern,
                              struct error *error) {
    for (int64_t i = 0; i < problem->nonlinear_count; i++) {
        const struct nonlinear_row *row = &problem->nonlinear[i];
        for (int64_t j = 0; row->callback.value && j < problem->columns; j++)
            TRY(entries_add(pattern, i, j, 1, error));
        for (int64_t k = 0; k < row->expression.count; k++)
            if (row->expression.nodes[k].operation == VARIABLE)
                TRY(entries_add(pattern, i, row->expression.nodes[k].variable, 1, error));
    }
    entries_merge(pattern);
    return OK;
}

static success find_pattern(struct constraints *constraints) {
    struct entries pattern = {0};
    success ok = list_variables(constraints->problem, &pattern, constraints->arena.error) &&
                 sparse_from_entries(&constraints->jacobian, constraints->count,
                                     constraints->problem->columns, &pattern, &constraints->arena);
    entries_free(&pattern);
    return ok;
}

/* A Hessian costs a pass over a term for each of its variables, so sums are split. */
static success find_terms(struct constraints *constraints) {
    constraints->term_starts =
        arena_allocate(&constraints->arena, constraints->count + 1, sizeof(int64_t));
    TRY(constraints->term_starts);
    for (int64_t i = 0; i < constraints->count; i++) {
        const struct expression *expression = &constraints->problem->nonlinear[i].expression;
        TRY(expression->count == 0 ||
            expression_terms(expression, (struct term){expression->count - 1, 1},
                             &constraints->terms, constraints->arena.error));
        constraints->term_starts[i + 1] = constraints->terms.count;
    }
    return OK;
}

/* One tape, with room for the longest expression, serves every row. */
static success make_room(struct constraints *constraints) {
    const struct problem *problem = constraints->problem;
    struct expression longest = {0};
    int64_t callback_columns = 0;
    for (int64_t i = 0; i < constraints->count; i++) {
        longest.count = larger(longest.count, problem->nonlinear[i].expression.count);
        if (problem->nonlinear[i].callback.value)
            callback_columns = problem->columns;
    }
    constraints->magnitudes = arena_vector(&constraints->arena, constraints->count);
    constraints->gradient = arena_vector(&constraints->arena, problem->columns);
    constraints->work = arena_matrix(&constraints->arena, 3, callback_columns);
    constraints->callback_hessian =
        arena_matrix(&constraints->arena, callback_columns, callback_columns);
    success ok = tape_create(&constraints->tape, &longest, problem->columns, &constraints->arena);
    constraints->tape.expression = NULL;
    return ok;
}

success constraints_create(struct constraints *constraints, const struct problem *problem,
                           struct error *error) {
    *constraints = (struct constraints){
        .arena = {.error = error}, .problem = problem, .count = problem->nonlinear_count};
    return find_pattern(constraints) && find_terms(constraints) && make_room(constraints);
}

void constraints_free(struct constraints *constraints) {
    terms_free(&constraints->terms);
    arena_free(&constraints->arena);
}

double constraints_evaluate_row(struct constraints *constraints, int64_t row, const double *x) {
    const struct nonlinear_row *source = &constraints->problem->nonlinear[row];
    struct sparse *jacobian = &constraints->jacobian;
    double *gradient = constraints->gradient, value = 0;
    if (source->callback.value)
        value = callback_evaluate(&source->callback, jacobian->width, x, gradient);
    constraints->tape.expression = &source->expression;
    constraints->magnitudes[row] = fabs(value);
    for (int64_t k = constraints->term_starts[row]; k < constraints->term_starts[row + 1]; k++) {
        double term = term_evaluate(&constraints->tape, constraints->terms.items[k], x, gradient);
        value += term;
        constraints->magnitudes[row] += fabs(term);
    }
    bool defined = isfinite(value);
    for (int64_t k = jacobian->starts[row]; k < jacobian->starts[row + 1]; k++) {
        jacobian->values[k] = gradient[jacobian->indices[k]];
        gradient[jacobian->indices[k]] = 0;
        defined &= isfinite(jacobian->values[k]) != 0;
    }
    return defined ? value : NAN;
}

bool constraints_evaluate(struct constraints *constraints, const double *x, double *values) {
    constraints->evaluations++;
    for (int64_t i = 0; i < constraints->count; i++)
        values[i] = constraints_evaluate_row(constraints, i, x);
    return vector_is_finite(constraints->count, values);
}

static void add_row_hessian(struct constraints *constraints, int64_t row, const double *x,
                            double weight, double *hessian) {
    const struct nonlinear_row *source = &constraints->problem->nonlinear[row];
    int64_t n = constraints->problem->columns;
    if (source->callback.value) {
        callback_hessian(&source->callback, n, x, constraints->callback_hessian, constraints->work);
        vector_step(n * n, hessian, weight, constraints->callback_hessian, hessian);
    }
    constraints->tape.expression = &source->expression;
    for (int64_t k = constraints->term_starts[row]; k < constraints->term_starts[row + 1]; k++) {
        struct term term = constraints->terms.items[k];
        if (source->expression.nodes[term.root].degree > 1)
            term_add_hessian(&constraints->tape, (struct term){term.root, weight * term.weight}, x,
                             hessian);
    }
}

void constraints_add_hessian(struct constraints *constraints, const double *x,
                             const double *weights, double *hessian) {
    for (int64_t i = 0; i < constraints->count; i++)
        if (weights[i] != 0)
            add_row_hessian(constraints, i, x, weights[i], hessian);
}
