#include "rows/subset.h"

#include "core/memory.h"
#include "core/random.h"

int sample_level(int64_t rows, int64_t wanted) {
    int level = 0;
    while (rows >> 2 * (level + 1) >= wanted)
        level++;
    return level;
}

/* By a hash, since a fixed stride can fall in step with the order of the rows. */
static int64_t sampled_row(int64_t run, int level) {
    for (; level > 0; level--)
        run = 4 * run + (int64_t)(random_mix((uint64_t)run * 64 + (uint64_t)level) & 3);
    return run;
}

static void take_sampled(struct walk *walk, struct batch *batch) {
    const struct row_block *block = walk->block;
    int shift = 2 * walk->subset.level;
    while (batch->count < BATCH_ROWS && walk->position < block->count) {
        int64_t run = (block->first + walk->position) >> shift;
        int64_t row = sampled_row(run, walk->subset.level) - block->first;
        if (row >= 0 && row < block->count)
            batch->rows[batch->count++] = row;
        walk->position = ((run + 1) << shift) - block->first;
    }
}

static void take_near(struct walk *walk, struct batch *batch) {
    while (batch->count < BATCH_ROWS && walk->position < walk->memory->near_count)
        batch->rows[batch->count++] = walk->memory->near_rows[walk->position++];
}

static void take_equalities(struct walk *walk, struct batch *batch) {
    for (; batch->count < BATCH_ROWS && walk->position < walk->block->count; walk->position++)
        if (row_lower(walk->block, walk->position) == row_upper(walk->block, walk->position))
            batch->rows[batch->count++] = walk->position;
}

static void take_all(struct walk *walk, struct batch *batch) {
    const float *safe = walk->safe_slack;
    const struct block_memory *memory = walk->memory;
    int64_t count = 0, row = walk->position, end = walk->block->count;
    if (!safe) {
        count = smaller(BATCH_ROWS, end - row);
        for (int64_t k = 0; k < count; k++)
            batch->rows[k] = row + k;
        row += count;
    }
    for (; safe && count < BATCH_ROWS && row < end; row++) {
        batch->rows[count] = row;
        count += !(memory->scaled_slack[row] > safe[memory->target[row]]);
    }
    batch->count = count;
    walk->position = row;
}

bool walk_next(struct walk *walk, struct batch *batch) {
    static void (*const take[])(struct walk *, struct batch *) = {
        [ALL_ROWS] = take_all,
        [SAMPLED_ROWS] = take_sampled,
        [NEAR_ROWS] = take_near,
        [EQUALITY_ROWS] = take_equalities,
    };
    batch->count = 0;
    take[walk->subset.kind](walk, batch);
    return batch->count > 0;
}
