/* A text file that is written a line at a time, through gzip if its name ends in .gz. */
#pragma once

#include "core/text.h"
#include "io/output.h"

#include <zlib.h>

/* A writer appends to `text`. A failure sticks, and ending the line reports it. */
struct sink {
    struct text text;
    struct output *output;
    gzFile file;
    int64_t line_start; /* in `text` */
    int64_t written;    /* before any compression */
};

/* The caller closes the sink, also after a failure. */
success sink_open(struct sink *sink, struct output *output);

/* Returns `ok`, if all was written. */
success sink_close(struct sink *sink, success ok);

void sink_put(struct sink *sink, const char *words);

/* With the digits to read back exactly. An infinite limit is written as 1e30, which all take. */
void sink_put_number(struct sink *sink, double value);

success sink_end_line(struct sink *sink);

static inline success sink_put_line(struct sink *sink, const char *words) {
    sink_put(sink, words);
    return sink_end_line(sink);
}

static inline int64_t sink_column(const struct sink *sink) {
    return sink->text.length - sink->line_start;
}
