#include "distributed/row_stream.h"

enum { MOST_ROWS = 1 << 12, USUAL_ENTRIES = 1 << 16 };

/* After a failure the server stays, since rank 0 will dismiss it. */
success row_stream_serve(struct row_stream *stream) {
    for (success ok = OK;;) {
        struct row_request request = {0};
        TRY(comm_broadcast(stream->comm, &request, 1, sizeof request));
        if (request.count == 0)
            return ok;
        ok &= gather_rows(stream->comm, stream->problem, request, NULL);
    }
}

void row_stream_rewind_to(struct row_stream *stream, struct range columns) {
    stream->request = (struct row_request){.columns = columns};
    stream->next = 0;
}

void row_stream_rewind(struct row_stream *stream) {
    row_stream_rewind_to(stream, (struct range){0, stream->problem->columns});
}

static success gather_next_rows(struct row_stream *stream) {
    const struct row_store *own = &stream->problem->own;
    struct row_request *request = &stream->request;
    int64_t length = smaller(own->entries / larger(own->count, 1), request->columns.count);
    request->first += request->count;
    request->count = smaller(smaller(MOST_ROWS, 1 + USUAL_ENTRIES / (1 + length)),
                             stream->problem->rows - request->first);
    stream->next = 0;
    row_set_clear(&stream->rows);
    return (!stream->comm || comm_broadcast(stream->comm, request, 1, sizeof *request)) &&
           gather_rows(stream->comm, stream->problem, *request, &stream->rows);
}

success row_stream_next(struct row_stream *stream, struct row *row) {
    TRY(stream->next < stream->request.count || gather_next_rows(stream));
    *row = row_set_at(&stream->rows, stream->next++);
    return OK;
}
