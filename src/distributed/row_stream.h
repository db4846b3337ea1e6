/* Shows rank 0 the rows of all ranks in order, some at a time, so that it never holds them all. */
#pragma once

#include "distributed/gather.h"

/* Its owner sets the first two members, and the error of `rows`, and frees `rows`. */
struct row_stream {
    const struct comm *comm; /* NULL if this rank holds every row */
    const struct problem *problem;
    struct row_request request; /* the last one */
    struct row_set rows;
    int64_t next; /* in `rows` */
};

/* Collective. Rank 0 calls it when it needs no more rows, and the others serve it until then. */
success row_stream_serve(struct row_stream *stream);

/* On rank 0, these go back to the first row, to show all columns or these only, */
void row_stream_rewind(struct row_stream *stream);
void row_stream_rewind_to(struct row_stream *stream, struct range columns);

/* and this gives the next, as gather_rows leaves it. It lasts until the row after it. */
success row_stream_next(struct row_stream *stream, struct row *row);

#define NO_COLUMNS ((struct range){0, 0})
