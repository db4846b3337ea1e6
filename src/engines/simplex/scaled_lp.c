#include "engines/simplex/scaled_lp.h"

#include "core/vector.h"

#include <inttypes.h>

enum { MOST_VARIABLES = 500000000, SCALING_PASSES = 6, WIDEST_EXPONENT = 100 };

static double nearest_power_of_two(double value) {
    return exp2(fmax(-WIDEST_EXPONENT, fmin(round(log2(value)), WIDEST_EXPONENT)));
}

struct extent {
    double least, most;
};

/* The sizes of a line's entries, each times its factor; 1 for an empty line. */
static struct extent line_extent(const struct sparse *matrix, int64_t line, const double *factors) {
    struct extent extent = {INFINITY, 0};
    for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++) {
        double size = fabs(matrix->values[k]) * factors[matrix->indices[k]];
        extent.least = size < extent.least ? size : extent.least;
        extent.most = size > extent.most ? size : extent.most;
    }
    return extent.most > 0 ? extent : (struct extent){1, 1};
}

/* An entry far below the rest of its line is more likely noise than a sign of the line's units. */
static void balance(const struct sparse *matrix, const double *across, double *factors) {
    for (int64_t line = 0; line < matrix->lines; line++) {
        struct extent extent = line_extent(matrix, line, across);
        factors[line] = 1 / (sqrt(fmax(extent.least, 1e-8 * extent.most)) * sqrt(extent.most));
    }
}

static double row_scale(const struct form *form, int64_t row) {
    return nearest_power_of_two(line_extent(&form->unscaled, row, form->scale).most);
}

/* Geometric means, and then rows whose largest entry is about 1. */
static void choose_scales(struct form *form, const struct program *program) {
    double *columns = form->scale, *rows = form->scale + form->columns;
    vector_fill(form->variables, 1, form->scale);
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        balance(&program->by_row, columns, rows);
        balance(&program->by_column, rows, columns);
    }
    for (int32_t j = 0; j < form->columns; j++)
        columns[j] = nearest_power_of_two(columns[j]);
    for (int32_t i = 0; i < form->rows; i++)
        rows[i] = row_scale(form, i);
}

struct mean {
    double logarithms, count;
};

static void mean_add(struct mean *mean, int64_t count, const double *values) {
    for (int64_t k = 0; k < count; k++)
        if (values[k] != 0 && isfinite(values[k])) {
            mean->logarithms += ilogb(values[k]);
            mean->count++;
        }
}

/* The power of two that brings a geometric mean to between 1 and 2^most. */
static double mean_correction(const struct mean *mean, double most) {
    double exponent = mean->count > 0 ? round(mean->logarithms / mean->count) : 0;
    return nearest_power_of_two(exp2(fmin(fmax(exponent, 0), most) - exponent));
}

/* One factor on all variables leaves the matrix as it is. It lifts limits that would be lost in the
 * tolerances. Large limits stay, since they often only stand for infinity. */
static void lift_small_limits(struct form *form) {
    struct mean mean = {0};
    mean_add(&mean, form->variables, form->lower);
    mean_add(&mean, form->variables, form->upper);
    double factor = mean_correction(&mean, INFINITY);
    vector_scale(form->variables, factor, form->lower);
    vector_scale(form->variables, factor, form->upper);
    vector_scale(form->variables, 1 / factor, form->scale);
}

void form_rescale_costs(struct form *form) {
    struct mean mean = {0};
    mean_add(&mean, form->columns, form->cost);
    double factor = mean_correction(&mean, 6);
    vector_scale(form->columns, factor, form->cost);
    form->cost_scale *= factor;
}

static bool allocate(struct form *form, int64_t rows, int64_t columns, int64_t entries,
                     struct error *error) {
    *form = (struct form){.pool = {.error = error}, .cost_scale = 1};
    if (rows + columns > MOST_VARIABLES)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "the simplex method takes at most %d rows and variables together, not %" PRId64,
                    MOST_VARIABLES, rows + columns);
    form->rows = (int32_t)rows;
    form->columns = (int32_t)columns;
    form->variables = form->rows + form->columns;
    form->scale = pool_vector(&form->pool, form->variables);
    form->cost = pool_vector(&form->pool, form->variables);
    form->lower = pool_vector(&form->pool, form->variables);
    form->upper = pool_vector(&form->pool, form->variables);
    TRY(sparse_create(&form->unscaled, rows, columns, entries, &form->pool));
    form->unscaled.lines = 0; /* they are appended one by one */
    return pool_ok(&form->pool);
}

static void append_line(struct sparse *to, const struct sparse *from, int64_t line) {
    int64_t end = to->starts[to->lines];
    for (int64_t k = from->starts[line]; k < from->starts[line + 1]; k++) {
        to->indices[end] = from->indices[k];
        to->values[end] = from->values[k];
        end += from->values[k] != 0;
    }
    to->starts[++to->lines] = end;
}

static bool scale_matrix(struct form *form) {
    const struct sparse *unscaled = &form->unscaled;
    struct pool scratch = {.error = form->pool.error};
    struct sparse whole;
    form->by_row = *unscaled;
    form->by_row.values = pool_vector(&form->pool, sparse_count(unscaled));
    bool ok = pool_ok(&form->pool) && sparse_create(&whole, form->rows, form->variables,
                                                    sparse_count(unscaled) + form->rows, &scratch);
    for (int32_t i = 0; ok && i < form->rows; i++) {
        double factor = 1 / form->scale[form->columns + i];
        int64_t end = whole.starts[i];
        for (int64_t k = unscaled->starts[i]; k < unscaled->starts[i + 1]; k++, end++) {
            whole.indices[end] = unscaled->indices[k];
            whole.values[end] = form->by_row.values[k] =
                unscaled->values[k] * form->scale[unscaled->indices[k]] * factor;
        }
        whole.indices[end] = form->columns + i;
        whole.values[end] = -1;
        whole.starts[i + 1] = end + 1;
    }
    ok = ok && sparse_transpose(&whole, &form->by_column, &form->pool);
    pool_free(&scratch);
    return ok;
}

bool form_create(struct form *form, const struct program *program, struct error *error) {
    TRY(allocate(form, program->rows, program->columns, sparse_count(&program->by_row), error));
    form->offset = program->offset;
    for (int32_t i = 0; i < form->rows; i++)
        append_line(&form->unscaled, &program->by_row, i);
    choose_scales(form, program);
    for (int32_t j = 0; j < form->columns; j++)
        form_set_bounds(form, j, program->lower[j], program->upper[j]);
    for (int32_t i = 0; i < form->rows; i++)
        form_set_bounds(form, form->columns + i, program->row_lower[i], program->row_upper[i]);
    lift_small_limits(form);
    for (int32_t j = 0; j < form->columns; j++)
        form_set_cost(form, j, program->cost[j]);
    form_rescale_costs(form);
    return scale_matrix(form);
}

bool form_change_rows(struct form *form, const struct form *old, const bool *removed,
                      const struct sparse *added, const double *lower, const double *upper) {
    int64_t rows = old->rows + (added ? added->lines : 0);
    for (int32_t i = 0; removed && i < old->rows; i++)
        rows -= removed[i];
    TRY(allocate(form, rows, old->columns,
                 sparse_count(&old->unscaled) + (added ? sparse_count(added) : 0),
                 old->pool.error));
    form->offset = old->offset;
    form->cost_scale = old->cost_scale;
    vector_copy(old->columns, old->cost, form->cost);
    int32_t next = 0;
    for (int32_t j = 0; j < old->variables; j++) {
        if (j >= old->columns && removed && removed[j - old->columns])
            continue;
        if (j >= old->columns)
            append_line(&form->unscaled, &old->unscaled, j - old->columns);
        form->scale[next] = old->scale[j];
        form->lower[next] = old->lower[j];
        form->upper[next++] = old->upper[j];
    }
    for (int64_t i = 0; added && i < added->lines; i++, next++) {
        append_line(&form->unscaled, added, i);
        form->scale[next] = row_scale(form, next - form->columns);
        form_set_bounds(form, next, lower[i], upper[i]);
    }
    return scale_matrix(form);
}

void form_free(struct form *form) {
    pool_free(&form->pool);
}
