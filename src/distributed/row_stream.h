/* Shows rank 0 the rows of all ranks in order, a batch at a time, so that it never holds them all.
 */
#pragma once

#include "comm/comm.h"
#include "model/problem.h"

/* Its columns ascend, with repeats added up and zeros dropped. It lasts until the next row. */
struct streamed_row {
    double lower, upper;
    int64_t count;
    const int32_t *columns;
    const double *values;
};

struct row_stream {
    struct arena arena;
    const struct comm *comm; /* NULL if this rank holds every row */
    const struct problem *problem;
    struct range window; /* of the columns that are shown */
    int64_t next_row;
    struct streamed_row *batch;
    int64_t batch_count, batch_next;
    int32_t *columns;
    double *values;
    int64_t entry_count, entry_next, entry_capacity;
    double *sums; /* of a row that is out of order */
    bool *is_summed;
};

/* Local. The caller frees the stream, also after a failure. */
bool row_stream_create(struct row_stream *stream, const struct comm *comm,
                       const struct problem *problem, struct error *error);
void row_stream_free(struct row_stream *stream);

/* Collective. Rank 0 calls it when it needs no more rows, and the others serve it until then. */
bool row_stream_serve(struct row_stream *stream);

/* On rank 0, these go back to the first row, to show all columns or these only, */
void row_stream_rewind(struct row_stream *stream);
void row_stream_rewind_to(struct row_stream *stream, struct range window);

/* and this gives the next, as long as the problem has one. */
bool row_stream_next(struct row_stream *stream, struct streamed_row *row);

#define NO_COLUMNS ((struct range){0, 0})
