/* Compressed sparse rows, whose entries may be in any order and may repeat a column. */
#include "rows/source/products.h"

#include <inttypes.h>

/* How many rows ahead memory is asked for. */
enum { PREFETCH_SPARSE_ROWS = 24 };

static void csr_row(const struct row_block *block, int64_t i, struct row *row) {
    row->count = block->starts[i + 1] - block->starts[i];
    row->columns = block->columns + block->starts[i];
    row->values = (const stored_double *)block->values + block->starts[i];
}

static int64_t csr_entries(const struct row_block *block) {
    return block->starts[block->count] - block->starts[0];
}

SPECIALIZED void sparse_rows(const struct row_block block, const struct operands operands,
                             struct batch *batch, const bool is_full) {
    const stored_double *values = block.values;
    const int64_t count = batch->count;
    /* The processor foresees a run of neighbouring rows by itself. */
    const bool is_scattered = batch_span(batch) > 2 * count;
    for (int64_t k = 0; k < count; k++) {
        if (is_scattered) {
            int64_t ahead = block.starts[row_ahead(&block, batch, count, k + PREFETCH_SPARSE_ROWS)];
            __builtin_prefetch(block.starts +
                               row_ahead(&block, batch, count, k + 2L * PREFETCH_SPARSE_ROWS));
            __builtin_prefetch(values + ahead);
            __builtin_prefetch(block.columns + ahead);
        }
        struct sums sums = {0};
#pragma GCC unroll 4
        for (int64_t at = block.starts[batch->rows[k]], end = block.starts[batch->rows[k] + 1];
             at < end; at++)
            add_entry(&sums, values[at], operands, block.columns[at], is_full);
        store(sums, batch, k);
    }
}

static void csr_multiply(const struct row_block *block, kernel_function *dense,
                         const struct operands *operands, struct batch *batch) {
    (void)dense;
    if (operands->second)
        sparse_rows(*block, *operands, batch, true);
    else
        sparse_rows(*block, *operands, batch, false);
}

/* `last_row` holds, for each column, one more than the last row that used it. */
static success check_columns(struct row_block *block, int64_t *last_row, struct error *error) {
    bool repeats = false;
    for (int64_t i = 0; i < block->count; i++) {
        for (int64_t k = block->starts[i]; k < block->starts[i + 1]; k++) {
            int32_t column = block->columns[k];
            if (column < 0 || column >= block->width)
                return FAIL_INPUT(error,
                                  "/A/indices: index %" PRId32 " in row %" PRId64
                                  " is out of range for %" PRId64 " columns",
                                  column, block->first + i, block->width);
            repeats |= last_row[column] == i + 1;
            last_row[column] = i + 1;
        }
    }
    block->repeats = repeats;
    return OK;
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
        if (!(columns[start] >= 0 && columns[last] < block->width))
            return false;
        falls -= start > first && columns[start] <= columns[start - 1];
    }
    return falls == 0;
}

static success csr_check(struct row_block *block, struct error *error) {
    for (int64_t i = 0; i < block->count; i++)
        if (block->starts[i] < 0 || block->starts[i + 1] < block->starts[i])
            return FAIL_INPUT(error, "/A/indptr[%" PRId64 "] is negative or above the next entry",
                              block->first + i);
    if (block->count == 0 || is_sorted_and_in_range(block))
        return OK;
    struct arena arena = {.error = error};
    int64_t *last_row = arena_allocate(&arena, block->width, sizeof *last_row);
    bool sound = last_row && check_columns(block, last_row, error);
    arena_free(&arena);
    return sound;
}

struct row_block csr_block(int64_t count, const int64_t *starts, const int32_t *columns,
                           const void *values, const double *lower, const double *upper) {
    static const struct row_source csr = {csr_row, csr_multiply, csr_check, csr_entries, NULL};
    return (struct row_block){.source = &csr,
                              .count = count,
                              .lower = lower_limits(lower),
                              .upper = upper_limits(upper),
                              .values = values,
                              .starts = starts,
                              .columns = columns};
}
