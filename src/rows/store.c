#include "rows/store.h"

#include "core/text.h"
#include "rows/source/source.h"

#include <inttypes.h>
#include <stdlib.h>

struct limits lower_limits(const double *values) {
    static const double none = -INFINITY;
    return values ? (struct limits){values, 1} : (struct limits){&none, 0};
}

struct limits upper_limits(const double *values) {
    static const double none = INFINITY;
    return values ? (struct limits){values, 1} : (struct limits){&none, 0};
}

bool store_next(struct row_cursor *at) {
    const struct row_store *store = at->store;
    int64_t own = at->next;
    while (at->omitted && own < store->count && at->omitted[own])
        own++;
    if (own == store->count)
        return false;
    const struct row_block *block = &store->blocks[at->block];
    for (; own >= block->first_own + block->count; block++)
        at->block++;
    int64_t i = own - block->first_own;
    at->next = own + 1;
    at->own = own;
    at->number = block->first + i;
    if (at->skips_limits)
        block->source->row(block, i, &at->row);
    else
        block_row(block, i, &at->row);
    return true;
}

static int compare_row_with_block(const void *key, const void *item) {
    int64_t row = *(const int64_t *)key;
    const struct row_block *block = item;
    return (row >= block->first + block->count) - (row < block->first);
}

/* A caller who adds rows one at a time makes as many blocks. */
bool store_find(const struct row_store *store, int64_t number, struct row *row) {
    if (store->block_count == 0)
        return false;
    const struct row_block *block = bsearch(&number, store->blocks, (size_t)store->block_count,
                                            sizeof *block, compare_row_with_block);
    if (block)
        block_row(block, number - block->first, row);
    return block != NULL;
}

success store_prepare(struct row_store *store, struct row_block *block, struct error *error) {
    TRY(block->count == 0 || !block->source->check || block->source->check(block, error));
    return array_reserve(&store->blocks, &store->block_capacity, store->block_count + 1,
                         sizeof *block, error);
}

void store_add(struct row_store *store, const struct row_block *block) {
    if (block->count == 0)
        return;
    store->blocks[store->block_count] = *block;
    store->blocks[store->block_count++].first_own = store->count;
    store->count += block->count;
    store->entries +=
        block->source->entries ? block->source->entries(block) : block->count * block->width;
    store->has_sparse |= block->source->entries != NULL;
}

void store_free(struct row_store *store) {
    free(store->blocks);
}

void store_set_limits(struct row_store *store, const double *lower, const double *upper) {
    for (int64_t b = 0; b < store->block_count; b++) {
        struct row_block *block = &store->blocks[b];
        block->lower = lower_limits(lower ? lower + block->first_own : NULL);
        block->upper = upper_limits(upper ? upper + block->first_own : NULL);
    }
}

success store_check_values(const struct row_store *store, struct error *error) {
    for (struct row_cursor at = {store, .skips_limits = true}; store_next(&at);)
        for (int64_t k = 0; k < at.row.count; k++)
            if (!isfinite(at.row.values[k]))
                return FAIL_INPUT(error, "/A[%" PRId64 ", %" PRId64 "] is %s", at.number,
                                  row_column(at.row, k), number_fault(at.row.values[k]));
    return OK;
}

struct nonzeros store_nonzeros(const struct row_store *store) {
    struct nonzeros found = {.smallest = INFINITY};
    for (struct row_cursor at = {store, .skips_limits = true}; store_next(&at);)
        for (int64_t k = 0; k < at.row.count; k++) {
            double size = fabs(at.row.values[k]);
            found.count += size > 0;
            found.largest = size > found.largest ? size : found.largest;
            found.smallest = size > 0 && size < found.smallest ? size : found.smallest;
        }
    return found;
}
