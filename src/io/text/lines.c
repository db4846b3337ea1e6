#include "io/text/lines.h"

#include "core/memory.h"
#include "io/text/characters.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { PIECE = 1 << 14 };

void lines_set_error(const struct lines *lines, const char *format, ...) {
    char cause[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    make_printable(cause);
    error_set(lines->error, WEDGE_ERROR_INPUT, "%s:%" PRId64 ": %s%s", lines->path,
              larger(lines->number, 1), cause,
              lines->oddity && lines->odd_line == lines->number ? lines->oddity : "");
}

static success read_piece(struct lines *lines, char *piece, int *count) {
    int code = Z_OK;
    *count = gzread(lines->file, piece, PIECE);
    gzerror(lines->file, &code);
    lines->is_exhausted = *count < PIECE;
    if (code == Z_ERRNO)
        return FAIL_INPUT(lines->error, "%s: cannot read: %s", lines->path, strerror(errno));
    return code == Z_OK || FAIL_INPUT(lines->error, "%s: the gzip data is %s", lines->path,
                                      code == Z_BUF_ERROR ? "cut short" : "damaged");
}

static void drop_front(struct text *text, int64_t count) {
    if (count == 0)
        return;
    text->length -= count;
    memmove(text->characters, text->characters + count, (size_t)text->length + 1);
}

static success decode(struct lines *lines, const char *piece, int count) {
    if (!lines->is_wide) {
        text_append(&lines->decoded, piece, count);
        return !lines->decoded.failed;
    }
    text_append(&lines->raw, piece, count);
    TRY(!lines->raw.failed);
    char narrow[2 * PIECE], *end = narrow, *next = lines->raw.characters;
    size_t unread = (size_t)lines->raw.length, room = sizeof narrow;
    if (iconv(lines->converter, &next, &unread, &end, &room) == (size_t)-1 &&
        (errno != EINVAL || lines->is_exhausted))
        return FAIL_INPUT(lines->error, "%s: the UTF-16 or UTF-32 text is damaged", lines->path);
    drop_front(&lines->raw, next - lines->raw.characters);
    text_append(&lines->decoded, narrow, end - narrow);
    return !lines->decoded.failed;
}

/* By its byte-order mark or, failing that, by the zero bytes of a first ASCII character. NULL for
 * UTF-8. */
static const char *wide_encoding(const char *start, int length) {
    if (length < 2)
        return NULL;
    if (length >= 4 && memcmp(start, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(start, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (memcmp(start, "\xff\xfe", 2) == 0 || (start[0] && !start[1]))
        return "UTF-16LE";
    if (memcmp(start, "\xfe\xff", 2) == 0 || (!start[0] && start[1]))
        return "UTF-16BE";
    return NULL;
}

success lines_open(struct lines *lines, const char *path, struct error *error) {
    *lines = (struct lines){.path = path,
                            .error = error,
                            .file = gzopen(path, "rbe"),
                            .raw = {.error = error},
                            .decoded = {.error = error}};
    if (!lines->file)
        return FAIL_INPUT(error, "%s: cannot read: %s", path, strerror(errno));
    char piece[PIECE];
    int count = 0;
    TRY(read_piece(lines, piece, &count));
    const char *encoding = wide_encoding(piece, count);
    if (encoding) {
        lines->converter = iconv_open("UTF-8", encoding);
        if ((intptr_t)lines->converter == -1)
            return FAIL(error, WEDGE_ERROR_SYSTEM, "%s: this system cannot read %s", path,
                        encoding);
        lines->is_wide = true;
    }
    TRY(decode(lines, piece, count));
    if (strncmp(lines->decoded.characters, "\ufeff", 3) == 0)
        lines->next = 3;
    return OK;
}

void lines_close(struct lines *lines) {
    if (lines->file)
        gzclose(lines->file);
    if (lines->is_wide)
        iconv_close(lines->converter);
    text_free(&lines->raw);
    text_free(&lines->decoded);
}

static success read_more(struct lines *lines) {
    char piece[PIECE];
    int count = 0;
    drop_front(&lines->decoded, lines->next);
    lines->next = 0;
    if (lines->decoded.length > LINE_LIMIT)
        return LINE_FAIL(lines, "too large: a line may have %d MB", LINE_LIMIT >> 20);
    return read_piece(lines, piece, &count) && decode(lines, piece, count);
}

/* Zeros may pad the end of a file, but nothing may follow them. */
static success check_padding(struct lines *lines, int64_t length) {
    struct text *text = &lines->decoded;
    for (;;) {
        for (int64_t k = lines->next + length; k < text->length; k++)
            lines->has_zero_byte |= text->characters[k] != 0;
        if (lines->has_zero_byte)
            return LINE_FAIL(lines, "this is not a text file: it holds a zero byte");
        text->length = lines->next + length;
        if (lines->is_exhausted)
            return OK;
        TRY(read_more(lines));
    }
}

static success skip_feed_after_return(struct lines *lines) {
    if (lines->next == lines->decoded.length && !lines->is_exhausted)
        TRY(read_more(lines));
    lines->next += lines->decoded.characters[lines->next] == '\n';
    return OK;
}

static void finish_line(struct lines *lines, char *line, int64_t length) {
    while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        length--;
    line[length] = '\0';
    unsigned char is_odd = 0;
    for (int64_t k = 0; k < length; k++)
        is_odd |= (unsigned char)(line[k] - ' ') > '~' - ' ' && line[k] != '\t';
    lines->is_plain = !is_odd;
    if (lines->is_plain)
        return;
    lines->oddity = describe_oddity(line);
    lines->odd_line = lines->number;
}

success lines_next(struct lines *lines, char **line) {
    struct text *text = &lines->decoded;
    int64_t length = 0;
    TRY(!lines->follows_return || skip_feed_after_return(lines));
    lines->number++;
    for (;;) {
        length += (int64_t)strcspn(text->characters + lines->next + length, "\r\n");
        if (lines->next + length < text->length || lines->is_exhausted)
            break;
        TRY(read_more(lines));
    }
    char end = text->characters[lines->next + length];
    TRY(end || check_padding(lines, length));
    *line = end || length > 0 ? text->characters + lines->next : NULL;
    finish_line(lines, text->characters + lines->next, length);
    lines->follows_return = end == '\r';
    lines->next += length + (end != '\0');
    lines->number -= !*line;
    return OK;
}

success lines_check_no_escape(const struct lines *lines, const char *line) {
    return lines->is_plain || !strchr(line, '\x1b') ||
           LINE_FAIL(lines, "the line holds a terminal's escape codes; remove them");
}

success lines_next_past_end(struct lines *lines, char **line) {
    if (lines_next(lines, line))
        return OK;
    TRY(lines->has_zero_byte);
    error_clear(lines->error);
    *line = NULL;
    return OK;
}

success lines_skip_rest(struct lines *lines) {
    char piece[PIECE];
    int count = 0;
    while (!lines->is_exhausted && !gzdirect(lines->file))
        TRY(read_piece(lines, piece, &count));
    return OK;
}
