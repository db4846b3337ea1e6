/* The inner loop of every pass over the rows. All kernels give the same bits: a dense row is summed
 * in eight lanes that are added in one fixed order, with no fused multiply-add. */
#pragma once

#include "core/error.h"
#include "rows/rows.h"

enum { BATCH_ROWS = 512, KERNEL_LANES = 8 };

/* Some rows of a block, and what the kernel finds for each. */
struct batch {
    int64_t count;
    int64_t rows[BATCH_ROWS]; /* within the block */
    double first[BATCH_ROWS], second[BATCH_ROWS], squared_norm[BATCH_ROWS];
};

/* The rows ascend. This many lie from the first to the last. */
static inline int64_t batch_span(const struct batch *batch) {
    return batch->count > 0 ? batch->rows[batch->count - 1] - batch->rows[0] + 1 : 0;
}

/* A kernel multiplies each row by `first` and `second`, and takes its norm after multiplying each
 * column by its `scale`. With a NULL `second` it does only the first, and leaves zeros for the
 * rest. */
struct operands {
    const double *first, *second, *scale;
};

typedef void kernel_function(const struct row_block *block, const struct operands *operands,
                             struct batch *batch);

/* "auto", then each kernel that this processor can run, fastest first; NULL past the last. */
const char *kernel_name(int64_t index);

/* `name` must be one of those. */
kernel_function *kernel_named(const char *name);

/* Runs `dense` on dense rows, and the one sparse kernel on sparse ones. */
void kernel_run(kernel_function *dense, const struct row_block *block,
                const struct operands *operands, struct batch *batch);
