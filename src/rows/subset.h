/* Which rows a pass looks at. Every subset is defined by global numbers, so it is the same however
 * the rows are shared out. */
#pragma once

#include "rows/source/kernel.h"

enum subset_kind {
    ALL_ROWS,
    SAMPLED_ROWS, /* one row in each run of 4^level; a coarser sample lies within a finer one */
    NEAR_ROWS,    /* those within the radius of the last sweep that was given one */
    EQUALITY_ROWS
};

enum { COARSEST_LEVEL = 31 };

struct subset {
    enum subset_kind kind;
    int level;
};

static inline struct subset sample_subset(int level) {
    return (struct subset){level > 0 ? SAMPLED_ROWS : ALL_ROWS, level};
}

/* The coarsest level whose sample has about `wanted` rows or more. */
int sample_level(int64_t rows, int64_t wanted);

/* What a rank remembers of a block from one sweep to the next. */
struct block_memory {
    /* How far inside each row an earlier target lay, and which of the remembered targets it was.
     * Target 0 stands for none. */
    float *scaled_slack;
    uint8_t *target;
    int64_t *near_rows, near_count;
};

struct walk {
    const struct row_block *block;
    const struct block_memory *memory;
    struct subset subset;
    /* By remembered target: a row whose scaled slack exceeds this cannot matter, and is skipped
     * unread. NULL to skip none. */
    const float *safe_slack;
    int64_t position;
};

/* Fills the batch with the next rows; false when there are none left. */
bool walk_next(struct walk *walk, struct batch *batch);
