/* What every writer of a problem is given. Writers run on rank 0 alone. */
#pragma once

#include "core/log.h"
#include "distributed/row_stream.h"
#include "io/output.h"

struct export {
    const struct problem *problem; /* whose rows come from the stream */
    struct row_stream *rows;
    bool is_dense; /* every rank's rows are */
    struct output *output;
    const struct log *log;
    struct error *error;
};

/* Refuses what the format cannot hold. */
#define EXPORT_FAIL(export, format, ...)                                                           \
    FAIL((export)->error, WEDGE_ERROR_UNSUPPORTED, "%s: " format, (export)->output->path,          \
         __VA_ARGS__)

/* Fails with "the row '<the row's name>' <why>". */
success export_refuse_row(const struct export *export, int64_t row, const char *why);

/* Makes `flat` a view of the problem whose expression has joined offset, c and Q; if the expression
 * is no polynomial of degree two, it stays. The arrays are in the arena. */
success export_flatten(const struct export *export, struct problem *flat, struct arena *arena);

/* The same for a format that holds no expressions at all, which `format` names. */
success export_flatten_wholly(const struct export *export, const char *format, struct problem *flat,
                              struct arena *arena);
