/* A text file as a stream of lines: plain or gzip, in UTF-8, UTF-16 or UTF-32, with any line ends.
 */
#pragma once

#include "core/text.h"

#include <iconv.h>
#include <zlib.h>

/* Some programs write a whole objective on one line. */
enum { LINE_LIMIT = 1 << 30 };

struct lines {
    const char *path;
    struct error *error;
    gzFile file;
    iconv_t converter;
    bool is_wide, is_exhausted, follows_return;
    bool has_zero_byte;  /* that was the error */
    struct text raw;     /* read, and not yet decoded */
    struct text decoded; /* from the start of the current line, or before it */
    int64_t next;        /* where the next line begins in `decoded` */
    int64_t number;      /* of the current line, from 1 */
    bool is_plain;       /* the current line is all printable ASCII and tabs */
    const char *oddity;  /* what cannot be seen in line `odd_line`, for an error there to name */
    int64_t odd_line;
};

/* The caller closes the stream, also after a failure. */
success lines_open(struct lines *lines, const char *path, struct error *error);
void lines_close(struct lines *lines);

/* Gives a line without the blanks at its end, or NULL after the last. The caller may change the
 * line, which lasts to the next call. */
success lines_next(struct lines *lines, char **line);

/* The same after a format's closing word, where a zero byte just ends the text. */
success lines_next_past_end(struct lines *lines, char **line);

/* Colour codes that were copied from a terminal would else become parts of names. */
success lines_check_no_escape(const struct lines *lines, const char *line);

/* Reads past what is left, so that a damaged gzip file fails its checksum. */
success lines_skip_rest(struct lines *lines);

/* An input error at the current line. */
void lines_set_error(const struct lines *lines, const char *format, ...) PRINTF_LIKE(2, 3);
#define LINE_FAIL(lines, ...) (lines_set_error(lines, __VA_ARGS__), (success)FAILED)
