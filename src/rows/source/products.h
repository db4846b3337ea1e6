/* What the sources' inner loops share. None uses a fused multiply-add. */
#pragma once

#include "rows/source/source.h"

/* Compiled anew for each constant argument. */
#define SPECIALIZED static inline __attribute__((always_inline))

struct sums {
    double first, second, square;
};

/* Past the batch, the next is guessed to go on where this one ends. */
static inline int64_t row_ahead(const struct row_block *block, const struct batch *batch,
                                int64_t count, int64_t k) {
    return k < count ? batch->rows[k]
                     : smaller(batch->rows[count - 1] + k - count, block->count - 1);
}

SPECIALIZED void add_entry(struct sums *sums, double entry, const struct operands operands,
                           int64_t column, const bool is_full) {
    sums->first += entry * operands.first[column];
    if (!is_full)
        return;
    double scaled = entry * operands.scale[column];
    sums->second += entry * operands.second[column];
    sums->square += scaled * scaled;
}

static inline void store(struct sums sums, struct batch *batch, int64_t k) {
    batch->first[k] = sums.first;
    batch->second[k] = sums.second;
    batch->squared_norm[k] = sums.square;
}
