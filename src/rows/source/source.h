/* Where rows come from. A source is one file that fills in a `struct row_source`, and a function
 * below that makes a block of it. Only this folder, and the readers that make blocks, include
 * this. */
#pragma once

#include "core/memory.h"
#include "rows/batch.h"

struct row_source {
    /* Sets the entries of row i of a block, and leaves its limits alone. */
    void (*row)(const struct row_block *block, int64_t i, struct row *row);
    /* The products of a batch. `dense` is the kernel that the user chose, for a source that can use
     * it. */
    void (*multiply)(const struct row_block *block, kernel_function *dense,
                     const struct operands *operands, struct batch *batch);

    /* The others may be NULL. This checks the structure of a new block, and sets `repeats`. */
    success (*check)(struct row_block *block, struct error *error);
    /* How many entries a block stores, if that is not one for every column. */
    int64_t (*entries)(const struct row_block *block);
    /* The block as a row-major matrix that BLAS may read where it lies; NULL if it is none. */
    const double *(*matrix)(const struct row_block *block);
};

/* A stride of 0 gives every row the same limit. */
struct limits {
    const stored_double *values;
    int64_t stride;
};

/* NULL stands for no limit. */
struct limits lower_limits(const double *values);
struct limits upper_limits(const double *values);

/* Consecutive rows from one source. The data is borrowed or mapped, never owned. */
struct row_block {
    const struct row_source *source;
    int64_t count, width;
    int64_t first, first_own; /* the number of its row 0 among all rows, and among this rank's */
    struct limits lower, upper;
    bool repeats; /* some row names a column twice */

    const void *values; /* these three are the source's own */
    const int64_t *starts;
    const int32_t *columns;
};

/* Blocks that are not yet numbered: of row-major doubles, and of compressed sparse rows. */
struct row_block dense_block(int64_t count, const void *values, const double *lower,
                             const double *upper);
struct row_block csr_block(int64_t count, const int64_t *starts, const int32_t *columns,
                           const void *values, const double *lower, const double *upper);

static inline void block_row(const struct row_block *block, int64_t i, struct row *row) {
    row->lower = limit_value(block->lower.values[i * block->lower.stride]);
    row->upper = limit_value(block->upper.values[i * block->upper.stride]);
    block->source->row(block, i, row);
}
