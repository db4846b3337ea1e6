#include "io/model_file/whole_text.h"

#include "io/text/lines.h"

#include <string.h>
#include <sys/stat.h>

enum { MOST_MEGABYTES = 256 };

success whole_text_check_size(const char *path, int64_t bytes, wedge_error code,
                              struct error *error) {
    return bytes <= (int64_t)MOST_MEGABYTES << 20 ||
           FAIL(error, code, "%s: too large: a model file may have %d MB; use HDF5, MPS or LP",
                path, MOST_MEGABYTES);
}

static success read_whole(const char *path, struct text *text) {
    struct stat status;
    struct lines lines;
    char *line = NULL;
    TRY(stat(path, &status) != 0 ||
        whole_text_check_size(path, status.st_size, WEDGE_ERROR_INPUT, text->error));
    success ok = lines_open(&lines, path, text->error) && lines_next(&lines, &line);
    while (ok && line) {
        text_append(text, line, (int64_t)strlen(line));
        text_append(text, "\n", 1);
        ok = !text->failed &&
             whole_text_check_size(path, text->length - 1, WEDGE_ERROR_INPUT, text->error) &&
             lines_next(&lines, &line);
    }
    lines_close(&lines);
    return ok;
}

success whole_text_read(const struct input *input, struct text *text) {
    const struct comm *comm = input->comm;
    TRY(comm_agree(comm, comm->rank != 0 || read_whole(input->path, text)));
    TRY(comm_broadcast(comm, &text->length, 1, sizeof text->length));
    TRY(comm_agree(
        comm, array_reserve(&text->characters, &text->capacity, text->length + 1, 1, text->error)));
    text->characters[text->length] = '\0';
    return comm_broadcast(comm, text->characters, text->length, 1);
}
