#include "io/text/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum { FLUSHED_AT = 1 << 16 };

static success fail_writing(const struct sink *sink) {
    return FAIL(sink->output->error, WEDGE_ERROR_SYSTEM, "%s: cannot write: %s", sink->output->path,
                strerror(errno));
}

success sink_open(struct sink *sink, struct output *output) {
    *sink = (struct sink){.text = {.error = output->error}, .output = output};
    int descriptor = fcntl(output->descriptor, F_DUPFD_CLOEXEC, 0); /* for zlib to close */
    if (descriptor < 0)
        return fail_writing(sink);
    sink->file = gzdopen(descriptor, text_has_suffix(output->path, ".gz") ? "wb" : "wbT");
    if (sink->file)
        return OK;
    close(descriptor);
    return FAIL(output->error, WEDGE_ERROR_MEMORY, "out of memory for zlib");
}

static success flush(struct sink *sink) {
    size_t length = (size_t)sink->text.length;
    sink->written += sink->text.length;
    sink->text.length = sink->line_start = 0;
    return gzfwrite(sink->text.characters, 1, length, sink->file) == length || fail_writing(sink);
}

success sink_close(struct sink *sink, success ok) {
    ok = ok && !sink->text.failed && flush(sink);
    if (sink->file && gzclose(sink->file) != Z_OK)
        ok = fail_writing(sink);
    text_free(&sink->text);
    return ok;
}

void sink_put(struct sink *sink, const char *words) {
    text_append(&sink->text, words, (int64_t)strlen(words));
}

static void put_whole(struct sink *sink, int64_t whole) {
    char digits[24], *first = digits + sizeof digits;
    for (int64_t rest = whole < 0 ? -whole : whole; rest > 0 || first == digits + sizeof digits;
         rest /= 10)
        *--first = (char)('0' + rest % 10);
    if (whole < 0)
        *--first = '-';
    text_append(&sink->text, first, digits + sizeof digits - first);
}

void sink_put_number(struct sink *sink, double value) {
    if (isinf(value))
        sink_put(sink, value > 0 ? "1e30" : "-1e30");
    else if (fabs(value) < 1e11 && value == floor(value))
        put_whole(sink, (int64_t)value);
    else
        sink_put(sink, number_to_text(value).characters);
}

success sink_end_line(struct sink *sink) {
    text_append(&sink->text, "\n", 1);
    sink->line_start = sink->text.length;
    return !sink->text.failed && (sink->text.length < FLUSHED_AT || flush(sink));
}
