#include "distributed/row_stream.h"

#include <stdlib.h>

enum { BATCH_ROWS = 1 << 12, BATCH_ENTRIES = 1 << 16, NO_MORE = -1 };

struct stream_request {
    int64_t first_row;
    struct range window;
};

bool row_stream_create(struct row_stream *stream, const struct comm *comm,
                       const struct problem *problem, struct error *error) {
    *stream = (struct row_stream){.arena = {.error = error},
                                  .comm = comm,
                                  .problem = problem,
                                  .entry_capacity = BATCH_ENTRIES + problem->columns};
    struct arena *arena = &stream->arena;
    stream->batch =
        arena_allocate(arena, smaller(BATCH_ROWS, problem->rows), sizeof *stream->batch);
    stream->columns = arena_allocate(arena, stream->entry_capacity, sizeof *stream->columns);
    stream->values = arena_vector(arena, stream->entry_capacity);
    stream->sums = arena_vector(arena, problem->columns);
    stream->is_summed = arena_allocate(arena, problem->columns, sizeof *stream->is_summed);
    return arena_ok(arena);
}

void row_stream_free(struct row_stream *stream) {
    arena_free(&stream->arena);
}

static void add_entry(struct row_stream *stream, int64_t column, double value) {
    stream->columns[stream->entry_count] = (int32_t)column;
    stream->values[stream->entry_count] = value;
    stream->entry_count += value != 0;
}

static int compare_columns(const void *first, const void *second) {
    return *(const int32_t *)first - *(const int32_t *)second;
}

static void copy_sparse(struct row_stream *stream, struct row_view view, struct range window) {
    int32_t *columns = stream->columns + stream->entry_count;
    int64_t count = 0;
    bool ascends = true;
    for (int64_t k = 0; k < view.count; k++) {
        int32_t column = view.columns[k];
        if (column < window.first || column >= window.first + window.count)
            continue;
        stream->sums[column] += view.values[k];
        if (stream->is_summed[column])
            continue;
        stream->is_summed[column] = true;
        ascends &= count == 0 || columns[count - 1] < column;
        columns[count++] = column;
    }
    if (!ascends)
        qsort(columns, (size_t)count, sizeof *columns, compare_columns);
    for (int64_t k = 0; k < count; k++) {
        int32_t column = columns[k];
        add_entry(stream, column, stream->sums[column]);
        stream->sums[column] = 0;
        stream->is_summed[column] = false;
    }
}

/* Leaves the batch empty unless this rank holds the first row. */
static void fill_batch(struct row_stream *stream, struct stream_request request) {
    const struct row_block *block = problem_find_block(stream->problem, request.first_row);
    struct range window = request.window;
    stream->batch_count = stream->entry_count = 0;
    for (int64_t i = block ? request.first_row - block->first : 0;
         block && i < block->count && stream->batch_count < BATCH_ROWS &&
         stream->entry_count < BATCH_ENTRIES;
         i++) {
        struct row_view view = row_view(block, i);
        int64_t before = stream->entry_count;
        if (block->starts && window.count > 0)
            copy_sparse(stream, view, window);
        for (int64_t j = window.first; !block->starts && j < window.first + window.count; j++)
            add_entry(stream, j, view.values[j]);
        stream->batch[stream->batch_count++] =
            (struct streamed_row){.lower = row_lower(block, i),
                                  .upper = row_upper(block, i),
                                  .count = stream->entry_count - before};
    }
}

/* Collective. Only one rank has anything to send. */
static bool pass_batch(struct row_stream *stream) {
    const struct comm *comm = stream->comm;
    return comm_collect(comm, stream->batch, stream->batch_count, sizeof *stream->batch) &&
           comm_collect(comm, stream->columns, stream->entry_count, sizeof *stream->columns) &&
           comm_collect(comm, stream->values, stream->entry_count, sizeof *stream->values) &&
           comm_sum_counts(comm, &stream->batch_count, 1);
}

bool row_stream_serve(struct row_stream *stream) {
    for (;;) {
        struct stream_request request = {.first_row = NO_MORE};
        TRY(comm_broadcast(stream->comm, &request, 1, sizeof request));
        if (request.first_row == NO_MORE)
            return true;
        fill_batch(stream, request);
        TRY(pass_batch(stream));
    }
}

void row_stream_rewind_to(struct row_stream *stream, struct range window) {
    stream->window = window;
    stream->next_row = stream->batch_count = stream->batch_next = 0;
}

void row_stream_rewind(struct row_stream *stream) {
    row_stream_rewind_to(stream, (struct range){0, stream->problem->columns});
}

bool row_stream_next(struct row_stream *stream, struct streamed_row *row) {
    if (stream->batch_next == stream->batch_count) {
        struct stream_request request = {stream->next_row, stream->window};
        stream->batch_next = stream->entry_next = 0;
        fill_batch(stream, request);
        if (stream->batch_count == 0)
            TRY(comm_broadcast(stream->comm, &request, 1, sizeof request) && pass_batch(stream));
    }
    *row = stream->batch[stream->batch_next++];
    row->columns = stream->columns + stream->entry_next;
    row->values = stream->values + stream->entry_next;
    stream->entry_next += row->count;
    stream->next_row++;
    return true;
}
