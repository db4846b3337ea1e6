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
        factors[line] =
            1 / (sqrt(fmax(extent.least, SCALED_RANGE * extent.most)) * sqrt(extent.most));
    }
}

static double row_scale(const struct scaled_lp *lp, int64_t row) {
    return nearest_power_of_two(line_extent(&lp->unscaled, row, lp->scale).most);
}

/* Geometric means, and then rows whose largest entry is about 1. */
static void choose_scales(struct scaled_lp *lp, const struct program *program) {
    double *columns = lp->scale, *rows = lp->scale + lp->columns;
    vector_fill(lp->variables, 1, lp->scale);
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        balance(&program->by_row, columns, rows);
        balance(&program->by_column, rows, columns);
    }
    for (int32_t j = 0; j < lp->columns; j++)
        columns[j] = nearest_power_of_two(columns[j]);
    for (int32_t i = 0; i < lp->rows; i++)
        rows[i] = row_scale(lp, i);
}

struct geometric_mean {
    double logarithms, count;
};

static void mean_add(struct geometric_mean *mean, int64_t count, const double *values) {
    for (int64_t k = 0; k < count; k++)
        if (values[k] != 0 && isfinite(values[k])) {
            mean->logarithms += ilogb(values[k]);
            mean->count++;
        }
}

/* The power of two that brings a geometric mean to between 1 and 2^most. */
static double mean_correction(const struct geometric_mean *mean, double most) {
    double exponent = mean->count > 0 ? round(mean->logarithms / mean->count) : 0;
    return nearest_power_of_two(exp2(fmin(fmax(exponent, 0), most) - exponent));
}

/* One factor on all variables leaves the matrix as it is. It lifts limits that would be lost in the
 * tolerances. Large limits stay, since they often only stand for infinity. */
static void lift_small_limits(struct scaled_lp *lp) {
    struct geometric_mean mean = {0};
    mean_add(&mean, lp->variables, lp->lower);
    mean_add(&mean, lp->variables, lp->upper);
    double factor = mean_correction(&mean, INFINITY);
    vector_scale(lp->variables, factor, lp->lower);
    vector_scale(lp->variables, factor, lp->upper);
    vector_scale(lp->variables, 1 / factor, lp->scale);
}

void scaled_lp_rescale_costs(struct scaled_lp *lp) {
    struct geometric_mean mean = {0};
    mean_add(&mean, lp->columns, lp->cost);
    double factor = mean_correction(&mean, 6);
    vector_scale(lp->columns, factor, lp->cost);
    lp->cost_scale *= factor;
}

static success allocate(struct scaled_lp *lp, int64_t rows, int64_t columns, int64_t entries,
                        struct error *error) {
    *lp = (struct scaled_lp){.arena = {.error = error}, .cost_scale = 1};
    if (rows + columns > MOST_VARIABLES)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "the simplex method takes at most %d rows and variables together, not %" PRId64,
                    MOST_VARIABLES, rows + columns);
    lp->rows = (int32_t)rows;
    lp->columns = (int32_t)columns;
    lp->variables = lp->rows + lp->columns;
    lp->scale = arena_vector(&lp->arena, lp->variables);
    lp->cost = arena_vector(&lp->arena, lp->variables);
    lp->lower = arena_vector(&lp->arena, lp->variables);
    lp->upper = arena_vector(&lp->arena, lp->variables);
    TRY(sparse_create(&lp->unscaled, rows, columns, entries, &lp->arena));
    lp->unscaled.lines = 0; /* they are appended one by one */
    return arena_ok(&lp->arena);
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

static success scale_matrix(struct scaled_lp *lp) {
    const struct sparse *unscaled = &lp->unscaled;
    struct arena scratch = {.error = lp->arena.error};
    struct sparse whole;
    lp->by_row = *unscaled;
    lp->by_row.values = arena_vector(&lp->arena, sparse_count(unscaled));
    success ok = arena_ok(&lp->arena) && sparse_create(&whole, lp->rows, lp->variables,
                                                       sparse_count(unscaled) + lp->rows, &scratch);
    for (int32_t i = 0; ok && i < lp->rows; i++) {
        double factor = 1 / lp->scale[lp->columns + i];
        int64_t end = whole.starts[i];
        for (int64_t k = unscaled->starts[i]; k < unscaled->starts[i + 1]; k++, end++) {
            whole.indices[end] = unscaled->indices[k];
            whole.values[end] = lp->by_row.values[k] =
                unscaled->values[k] * lp->scale[unscaled->indices[k]] * factor;
        }
        whole.indices[end] = lp->columns + i;
        whole.values[end] = -1;
        whole.starts[i + 1] = end + 1;
    }
    ok = ok && sparse_transpose(&whole, &lp->by_column, &lp->arena);
    arena_free(&scratch);
    return ok;
}

success scaled_lp_create(struct scaled_lp *lp, const struct program *program, struct error *error) {
    TRY(allocate(lp, program->rows, program->columns, sparse_count(&program->by_row), error));
    lp->offset = program->offset;
    for (int32_t i = 0; i < lp->rows; i++)
        append_line(&lp->unscaled, &program->by_row, i);
    choose_scales(lp, program);
    for (int32_t j = 0; j < lp->columns; j++)
        scaled_lp_set_bounds(lp, j, program->lower[j], program->upper[j]);
    for (int32_t i = 0; i < lp->rows; i++)
        scaled_lp_set_bounds(lp, lp->columns + i, program->row_lower[i], program->row_upper[i]);
    lift_small_limits(lp);
    for (int32_t j = 0; j < lp->columns; j++)
        scaled_lp_set_cost(lp, j, program->cost[j]);
    scaled_lp_rescale_costs(lp);
    return scale_matrix(lp);
}

success scaled_lp_change_rows(struct scaled_lp *lp, const struct scaled_lp *old,
                              const bool *removed, const struct sparse *added, const double *lower,
                              const double *upper) {
    int64_t rows = old->rows + (added ? added->lines : 0);
    for (int32_t i = 0; removed && i < old->rows; i++)
        rows -= removed[i];
    TRY(allocate(lp, rows, old->columns,
                 sparse_count(&old->unscaled) + (added ? sparse_count(added) : 0),
                 old->arena.error));
    lp->offset = old->offset;
    lp->cost_scale = old->cost_scale;
    vector_copy(old->columns, old->cost, lp->cost);
    int32_t next = 0;
    for (int32_t j = 0; j < old->variables; j++) {
        if (j >= old->columns && removed && removed[j - old->columns])
            continue;
        if (j >= old->columns)
            append_line(&lp->unscaled, &old->unscaled, j - old->columns);
        lp->scale[next] = old->scale[j];
        lp->lower[next] = old->lower[j];
        lp->upper[next++] = old->upper[j];
    }
    for (int64_t i = 0; added && i < added->lines; i++, next++) {
        append_line(&lp->unscaled, added, i);
        lp->scale[next] = row_scale(lp, next - lp->columns);
        scaled_lp_set_bounds(lp, next, lower[i], upper[i]);
    }
    return scale_matrix(lp);
}

void scaled_lp_free(struct scaled_lp *lp) {
    arena_free(&lp->arena);
}
