#include "rows/rows.h"

#include "core/memory.h"
#include "core/vector.h"

#include <inttypes.h>

struct limits lower_limits(const double *values) {
    static const double none = -INFINITY;
    return values ? (struct limits){values, 1} : (struct limits){&none, 0};
}

struct limits upper_limits(const double *values) {
    static const double none = INFINITY;
    return values ? (struct limits){values, 1} : (struct limits){&none, 0};
}

struct row_block row_block_sparse(int64_t count, const int64_t *starts, const int32_t *columns,
                                  const double *values, const double *lower, const double *upper) {
    return (struct row_block){.count = count,
                              .values = values,
                              .starts = starts,
                              .columns = columns,
                              .lower = lower_limits(lower),
                              .upper = upper_limits(upper)};
}

void row_expand(const struct row_block *block, int64_t i, double *dense) {
    struct row_view view = row_view(block, i);
    vector_fill(block->width, 0, dense);
    for (int64_t k = 0; k < view.count; k++)
        dense[view_column(view, k)] += view.values[k];
}

double row_magnitude(const struct row_block *block, int64_t i, const double *x) {
    struct row_view view = row_view(block, i);
    double sum = 0;
    for (int64_t k = 0; k < view.count; k++)
        sum += fabs(view.values[k] * x[view_column(view, k)]);
    return sum;
}

/* `last_row` holds, for each column, one more than the last row that used it. */
static bool check_columns(struct row_block *block, int64_t *last_row, const char *name,
                          struct error *error) {
    bool repeats = false;
    for (int64_t i = 0; i < block->count; i++) {
        for (int64_t k = block->starts[i]; k < block->starts[i + 1]; k++) {
            int32_t column = block->columns[k];
            if (column < 0 || column >= block->width)
                return FAIL_INPUT(error,
                                  "%s/indices: index %" PRId32 " in row %" PRId64
                                  " is out of range for %" PRId64 " columns",
                                  name, column, block->first + i, block->width);
            repeats |= last_row[column] == i + 1;
            last_row[column] = i + 1;
        }
    }
    block->repeats = repeats;
    return true;
}

/* Most writers sort each row, and then none repeats a column. The long loop takes no notice of
 * rows, so that it can run on vectors. */
static bool is_sorted_and_in_range(const struct row_block *block) {
    const int32_t *columns = block->columns;
    int64_t first = block->starts[0], end = block->starts[block->count], falls = 0;
    for (int64_t k = first + 1; k < end; k++)
        falls += columns[k] <= columns[k - 1];
    for (int64_t i = 0; i < block->count; i++) {
        int64_t start = block->starts[i], last = block->starts[i + 1] - 1;
        if (last < start)
            continue;
        TRY(columns[start] >= 0 && columns[last] < block->width);
        falls -= start > first && columns[start] <= columns[start - 1];
    }
    return falls == 0;
}

bool row_block_check_structure(struct row_block *block, const char *name, struct error *error) {
    if (!block->starts)
        return true;
    for (int64_t i = 0; i < block->count; i++)
        if (block->starts[i] < 0 || block->starts[i + 1] < block->starts[i])
            return FAIL_INPUT(error, "%s/indptr[%" PRId64 "] is negative or above the next entry",
                              name, block->first + i);
    if (block->count == 0 || is_sorted_and_in_range(block))
        return true;
    struct arena arena = {.error = error};
    int64_t *last_row = arena_allocate(&arena, block->width, sizeof *last_row);
    bool sound = last_row && check_columns(block, last_row, name, error);
    arena_free(&arena);
    return sound;
}

bool row_block_check_values(const struct row_block *block, const char *name, struct error *error) {
    for (int64_t i = 0; i < block->count; i++) {
        struct row_view view = row_view(block, i);
        for (int64_t k = 0; k < view.count; k++)
            if (!isfinite(view.values[k]))
                return FAIL_INPUT(error, "%s[%" PRId64 ", %" PRId64 "] is %s", name,
                                  block->first + i, view_column(view, k),
                                  number_fault(view.values[k]));
    }
    return true;
}

bool check_limit(double limit, bool is_upper, const char *name, int64_t index,
                 struct error *error) {
    if (is_upper ? limit > -NO_LIMIT : limit < NO_LIMIT)
        return true;
    if (isnan(limit))
        return FAIL_INPUT(error, "%s[%" PRId64 "] is NaN", name, index);
    return FAIL_INPUT(
        error, "%s[%" PRId64 "] is %s infinity, which no point can meet; use %s for no limit", name,
        index, is_upper ? "minus" : "plus", is_upper ? "+inf" : "-inf");
}
