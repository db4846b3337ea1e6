/* The rows of a store by the batch, with their products. This is the inner loop of every pass:
 *
 *     for (batch_begin(batch, store, subset); batch_next(batch);) {
 *         batch_multiply(batch, kernel, &operands);
 *         ... batch->first[k], batch->lower[k], batch_row(batch, k) ...
 *     }
 */
#pragma once

#include "rows/store.h"

/* Every subset is defined by global numbers, so it is the same however the rows are shared out. */
enum subset_kind {
    ALL_ROWS,
    SAMPLED_ROWS, /* one row in each run of 4^level; a coarser sample lies within a finer one */
    NEAR_ROWS,    /* those within the radius of the last sweep that was given one */
    EQUALITY_ROWS
};

enum { BATCH_ROWS = 512, COARSEST_LEVEL = 31 };

struct subset {
    enum subset_kind kind;
    int level;
};

static inline struct subset sample_subset(int level) {
    return (struct subset){level > 0 ? SAMPLED_ROWS : ALL_ROWS, level};
}

/* The coarsest level whose sample has about `wanted` rows or more. */
int sample_level(int64_t rows, int64_t wanted);

/* What a rank remembers of its rows from one sweep to the next, by their number among its own. */
struct row_memory {
    /* Each row's scaled slack at an earlier target, and which of the remembered targets that was.
     * Target 0 stands for none. */
    float *scaled_slack;
    uint8_t *target;
    /* By remembered target: a row whose slack exceeds this cannot matter, and ALL_ROWS skips it
     * unread. NULL to skip none. */
    const float *safe_slack;
    int64_t *near_rows, near_count; /* ascending */
};

struct batch {
    int64_t count;
    int64_t rows[BATCH_ROWS]; /* ascending; row k is number base + rows[k] of all ranks' rows, */
    int64_t base, own_base;   /* and own_base + rows[k] of this rank's */
    bool norms_are_inexact;   /* some row may name a column twice */
    double first[BATCH_ROWS], second[BATCH_ROWS], squared_norm[BATCH_ROWS];
    const stored_double *lower, *upper; /* as stored: see limit_value */

    const struct row_store *store;
    const struct row_memory *memory; /* may be set after batch_begin; NEAR_ROWS needs it */
    struct subset subset;
    int64_t block, position, near_position;
    double lower_room[BATCH_ROWS], upper_room[BATCH_ROWS];
};

void batch_begin(struct batch *batch, const struct row_store *store, struct subset subset);

/* Lists the next rows, and reads nothing of them yet; false when there are none left. */
bool batch_next(struct batch *batch);

/* This many rows lie from the first to the last. */
static inline int64_t batch_span(const struct batch *batch) {
    return batch->count > 0 ? batch->rows[batch->count - 1] - batch->rows[0] + 1 : 0;
}

struct row batch_row(const struct batch *batch, int64_t k);

/* For each row a: a'first, a'second, and the squared norm of a with column j times scale[j]. With a
 * NULL `second` only the first is computed, and the others are zero. */
struct operands {
    const double *first, *second, *scale;
};

/* The products of dense rows, in one instruction set. */
typedef void kernel_function(const struct row_block *block, const struct operands *operands,
                             struct batch *batch);

/* "auto", then each kernel that this processor can run, fastest first; NULL past the last. */
const char *kernel_name(int64_t index);
kernel_function *kernel_named(const char *name);

/* Sets the batch's limits, or its products and its limits. */
void batch_read_limits(struct batch *batch);
void batch_multiply(struct batch *batch, kernel_function *kernel, const struct operands *operands);

/* The batch as a row-major matrix for BLAS: where it lies if it can be, and else in `room`. */
const double *batch_matrix(const struct batch *batch, double *room);
