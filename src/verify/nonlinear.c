#include "verify/nonlinear.h"

#include "core/vector.h"
#include "verify/kkt_sums.h"

static double row_scale(const struct constraints *constraints, int64_t row, const double *x,
                        double value) {
    const struct sparse *jacobian = &constraints->jacobian;
    const struct nonlinear_row *limits = &constraints->problem->nonlinear[row];
    double sum = 0, largest = 0;
    for (int64_t k = jacobian->starts[row]; k < jacobian->starts[row + 1]; k++) {
        sum += fabs(jacobian->values[k] * x[jacobian->indices[k]]);
        largest = fmax(largest, fabs(jacobian->values[k]));
    }
    double limit =
        fabs(value - limits->lower) < fabs(value - limits->upper) ? limits->lower : limits->upper;
    return 1 + fmin(counted_terms(sum, limit, largest),
                    GREATEST_LEVERAGE * (1 + constraints->magnitudes[row]));
}

success nonlinear_rows_measure(struct nonlinear_rows *rows, const struct problem *problem,
                               const struct solution *solution, struct error *error) {
    int64_t count = problem->nonlinear_count, n = count > 0 ? problem->columns : 0;
    TRY(constraints_create(&rows->constraints, problem, error));
    struct arena *arena = &rows->constraints.arena;
    rows->x = solution->x;
    rows->values = arena_vector(arena, count);
    rows->multipliers = arena_vector(arena, count);
    rows->scales = arena_vector(arena, count);
    rows->moved = arena_copy(arena, solution->x, n, sizeof(double));
    rows->slope = arena_vector(arena, n);
    TRY(arena_ok(arena));
    if (solution->has_point)
        constraints_evaluate(&rows->constraints, solution->x, rows->values);
    else
        vector_fill(count, NAN, rows->values);
    for (int64_t i = 0; i < count; i++)
        rows->scales[i] = row_scale(&rows->constraints, i, solution->x, rows->values[i]);
    for (int64_t k = 0; k < solution->binding_count; k++) {
        int64_t i = solution->binding_rows[k] - problem->rows;
        if (i >= 0 && i < count)
            rows->multipliers[i] = solution->multipliers[k];
    }
    return OK;
}

void nonlinear_rows_free(struct nonlinear_rows *rows) {
    constraints_free(&rows->constraints);
}

double nonlinear_violation(const struct nonlinear_rows *rows, int64_t row) {
    const struct nonlinear_row *source = &rows->constraints.problem->nonlinear[row];
    return worst(source->lower - rows->values[row], rows->values[row] - source->upper) /
           rows->scales[row];
}

/* How far the gradient at x + step * slope is from `slope`; 0 where the row is not defined. */
static double gradient_change(struct nonlinear_rows *rows, int64_t row, double step) {
    const struct sparse *jacobian = &rows->constraints.jacobian;
    int64_t first = jacobian->starts[row], count = jacobian->starts[row + 1] - first;
    const int32_t *columns = jacobian->indices + first;
    double *gradient = jacobian->values + first;
    for (int64_t k = 0; k < count; k++)
        rows->moved[columns[k]] = rows->x[columns[k]] + step * rows->slope[k];
    bool defined = !isnan(constraints_evaluate_row(&rows->constraints, row, rows->moved));
    vector_step(count, gradient, -1, rows->slope, gradient);
    double change = defined ? vector_norm(count, gradient) : 0;
    vector_copy(count, rows->slope, gradient);
    for (int64_t k = 0; k < count; k++)
        rows->moved[columns[k]] = rows->x[columns[k]];
    return change;
}

bool nonlinear_row_is_flat(struct nonlinear_rows *rows, int64_t row, double tolerance) {
    const struct sparse *jacobian = &rows->constraints.jacobian;
    int64_t first = jacobian->starts[row], count = jacobian->starts[row + 1] - first;
    vector_copy(count, jacobian->values + first, rows->slope);
    double norm = vector_norm(count, rows->slope);
    if (norm * norm == 0)
        return true;
    double step = fmin(4 * tolerance * rows->scales[row] / norm, 1) / norm;
    return gradient_change(rows, row, step) > norm / 2 ||
           gradient_change(rows, row, -step) > norm / 2;
}
