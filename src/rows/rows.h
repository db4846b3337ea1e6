/* Runs of linear rows, as a rank holds them. The data is borrowed or mapped, never owned. */
#pragma once

#include "core/error.h"

#include <math.h>

/* A mapped dataset may begin at any byte of its file. */
typedef double stored_double __attribute__((aligned(1)));

/* A stride of 0 gives every row the same limit. */
struct limits {
    const stored_double *values;
    int64_t stride;
};

struct row_block {
    int64_t first, count; /* in global row numbers */
    int64_t width;
    const stored_double *values;
    const int64_t *starts; /* NULL for dense rows */
    const int32_t *columns;
    bool repeats; /* some sparse row names a column twice */
    struct limits lower, upper;
};

/* One row, dense if `columns` is NULL. */
struct row_view {
    const stored_double *values;
    const int32_t *columns;
    int64_t count;
};

#define NO_LIMIT 1e20

static inline double limit_value(double stored) {
    return fabs(stored) >= NO_LIMIT ? copysign(INFINITY, stored) : stored;
}

/* What a message calls a number that is refused for not being finite. */
static inline const char *number_fault(double value) {
    return isnan(value) ? "NaN" : "infinite";
}

static inline double row_lower(const struct row_block *block, int64_t i) {
    return limit_value(block->lower.values[i * block->lower.stride]);
}

static inline double row_upper(const struct row_block *block, int64_t i) {
    return limit_value(block->upper.values[i * block->upper.stride]);
}

static inline struct row_view row_view(const struct row_block *block, int64_t i) {
    if (!block->starts)
        return (struct row_view){block->values + i * block->width, NULL, block->width};
    int64_t start = block->starts[i];
    return (struct row_view){block->values + start, block->columns + start,
                             block->starts[i + 1] - start};
}

static inline int64_t view_column(struct row_view view, int64_t k) {
    return view.columns ? view.columns[k] : k;
}

/* NULL stands for no limit. */
struct limits lower_limits(const double *values);
struct limits upper_limits(const double *values);

/* A block of CSR rows, not yet numbered. */
struct row_block row_block_sparse(int64_t count, const int64_t *starts, const int32_t *columns,
                                  const double *values, const double *lower, const double *upper);

/* Writes row i as `width` dense entries. */
void row_expand(const struct row_block *block, int64_t i, double *dense);

/* |a|.|x|, the size against which a row's violation is measured. */
double row_magnitude(const struct row_block *block, int64_t i, const double *x);

/* Checks the structure of sparse rows, and sets `repeats`. `name` is what errors call the matrix.
 */
bool row_block_check_structure(struct row_block *block, const char *name, struct error *error);

/* Fails at the first coefficient that is NaN or infinite. */
bool row_block_check_values(const struct row_block *block, const char *name, struct error *error);

/* Refuses NaN, and an infinite limit on the side where no point could meet it. */
bool check_limit(double limit, bool is_upper, const char *name, int64_t index, struct error *error);
