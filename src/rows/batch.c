#include "rows/batch.h"

#include "core/random.h"
#include "rows/source/source.h"

enum { DOUBLES_PER_CACHE_LINE = 8 };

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

static void take_sampled(struct batch *batch, const struct row_block *block) {
    int shift = 2 * batch->subset.level;
    while (batch->count < BATCH_ROWS && batch->position < block->count) {
        int64_t run = (block->first + batch->position) >> shift;
        int64_t row = sampled_row(run, batch->subset.level) - block->first;
        if (row >= 0 && row < block->count)
            batch->rows[batch->count++] = row;
        batch->position = ((run + 1) << shift) - block->first;
    }
}

static void take_near(struct batch *batch, const struct row_block *block) {
    const int64_t *near = batch->memory->near_rows + batch->near_position;
    int64_t most = smaller(BATCH_ROWS, batch->memory->near_count - batch->near_position), count = 0;
    for (; count < most && near[count] - block->first_own < block->count; count++)
        batch->rows[count] = near[count] - block->first_own;
    batch->count = count;
    batch->near_position += count;
}

static void take_equalities(struct batch *batch, const struct row_block *block) {
    for (int64_t i = batch->position; batch->count < BATCH_ROWS && i < block->count;
         batch->position = ++i)
        if (block->lower.values[i * block->lower.stride] ==
            block->upper.values[i * block->upper.stride])
            batch->rows[batch->count++] = i;
}

static void take_all(struct batch *batch, const struct row_block *block) {
    const struct row_memory memory = batch->memory ? *batch->memory : (struct row_memory){0};
    int64_t count = 0, row = batch->position, end = block->count, own = block->first_own;
    if (!memory.safe_slack) {
        count = smaller(BATCH_ROWS, end - row);
        for (int64_t k = 0; k < count; k++)
            batch->rows[k] = row + k;
        row += count;
    }
    for (; memory.safe_slack && count < BATCH_ROWS && row < end; row++) {
        batch->rows[count] = row;
        count += !(memory.scaled_slack[own + row] > memory.safe_slack[memory.target[own + row]]);
    }
    batch->count = count;
    batch->position = row;
}

void batch_begin(struct batch *batch, const struct row_store *store, struct subset subset) {
    batch->store = store;
    batch->subset = subset;
    batch->memory = NULL;
    batch->block = batch->position = batch->near_position = 0;
}

bool batch_next(struct batch *batch) {
    static void (*const take[])(struct batch *, const struct row_block *) = {
        [ALL_ROWS] = take_all,
        [SAMPLED_ROWS] = take_sampled,
        [NEAR_ROWS] = take_near,
        [EQUALITY_ROWS] = take_equalities,
    };
    for (batch->count = 0; batch->block < batch->store->block_count;
         batch->block++, batch->position = 0) {
        const struct row_block *block = &batch->store->blocks[batch->block];
        batch->base = block->first;
        batch->own_base = block->first_own;
        batch->norms_are_inexact = block->repeats;
        take[batch->subset.kind](batch, block);
        if (batch->count > 0)
            return true;
    }
    return false;
}

struct row batch_row(const struct batch *batch, int64_t k) {
    struct row row;
    block_row(&batch->store->blocks[batch->block], batch->rows[k], &row);
    return row;
}

static const stored_double *gather_limits(struct limits limits, const struct batch *batch,
                                          double *room) {
    if (limits.stride == 0)
        vector_fill(batch->count, limits.values[0], room);
    else if (batch_span(batch) == batch->count)
        return limits.values + batch->rows[0];
    else
        for (int64_t k = 0; k < batch->count; k++)
            room[k] = limits.values[batch->rows[k]];
    return room;
}

void batch_read_limits(struct batch *batch) {
    const struct row_block *block = &batch->store->blocks[batch->block];
    batch->lower = gather_limits(block->lower, batch, batch->lower_room);
    batch->upper = gather_limits(block->upper, batch, batch->upper_room);
}

static void prefetch_limits(struct limits limits, const struct batch *batch) {
    int64_t step = batch_span(batch) > 2 * batch->count ? 1 : DOUBLES_PER_CACHE_LINE;
    for (int64_t k = 0; limits.stride > 0 && k < batch->count; k += step)
        __builtin_prefetch(limits.values + batch->rows[k], 0, 2);
}

void batch_multiply(struct batch *batch, kernel_function *kernel, const struct operands *operands) {
    const struct row_block *block = &batch->store->blocks[batch->block];
    prefetch_limits(block->lower, batch);
    prefetch_limits(block->upper, batch);
    block->source->multiply(block, kernel, operands, batch);
    batch_read_limits(batch);
}

const double *batch_matrix(const struct batch *batch, double *room) {
    const struct row_block *block = &batch->store->blocks[batch->block];
    const double *matrix = block->source->matrix ? block->source->matrix(block) : NULL;
    if (matrix && batch_span(batch) == batch->count)
        return matrix + batch->rows[0] * block->width;
    for (int64_t k = 0; k < batch->count; k++)
        row_expand(batch_row(batch, k), block->width, room + k * block->width);
    return room;
}
