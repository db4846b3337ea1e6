#include "io/input.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct bytes {
    char *start; /* followed by a zero */
    size_t length;
};

static bool fail_unreadable(const char *path, struct error *error) {
    return FAIL_INPUT(error, "%s: cannot read: %s", path, strerror(errno));
}

bool input_check_readable(const char *path, struct error *error) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return fail_unreadable(path, error);
    if (!S_ISREG(status.st_mode))
        return FAIL_INPUT(error, "%s: cannot read: it is %s", path,
                          S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    return status.st_size > 0 || FAIL_INPUT(error, "%s: the file is empty", path);
}

static bool read_bytes(const char *path, struct pool *pool, struct bytes *bytes) {
    struct stat status;
    if (stat(path, &status) != 0)
        return fail_unreadable(path, pool->error);
    if (status.st_size > TEXT_FILE_LIMIT)
        return FAIL_INPUT(pool->error, "%s: too large: a text file may have %d MB; use HDF5", path,
                          TEXT_FILE_LIMIT >> 20);
    *bytes = (struct bytes){pool_allocate(pool, status.st_size + 4, 1), (size_t)status.st_size};
    TRY(bytes->start);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail_unreadable(path, pool->error);
    bool whole = fread(bytes->start, 1, bytes->length, file) == bytes->length ||
                 fail_unreadable(path, pool->error);
    fclose(file);
    return whole;
}

/* By its byte-order mark or, failing that, by the zero bytes of a first ASCII character. NULL for
 * UTF-8. */
static const char *wide_encoding(struct bytes bytes) {
    if (bytes.length < 2)
        return NULL;
    if (bytes.length >= 4 && memcmp(bytes.start, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (bytes.length >= 4 && memcmp(bytes.start, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (memcmp(bytes.start, "\xff\xfe", 2) == 0 || (bytes.start[0] && !bytes.start[1]))
        return "UTF-16LE";
    if (memcmp(bytes.start, "\xfe\xff", 2) == 0 || (!bytes.start[0] && bytes.start[1]))
        return "UTF-16BE";
    return NULL;
}

static bool decode(const char *path, const char *encoding, struct pool *pool, struct bytes *bytes) {
    size_t room = 2 * bytes->length, unread = bytes->length;
    char *decoded = pool_allocate(pool, (int64_t)room + 1, 1), *end = decoded, *next = bytes->start;
    TRY(decoded);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(pool->error, WEDGE_ERROR_SYSTEM, "%s: this system cannot read %s", path,
                    encoding);
    size_t result = iconv(converter, &next, &unread, &end, &room);
    iconv_close(converter);
    if (result == (size_t)-1)
        return FAIL_INPUT(pool->error, "%s: the %s text is damaged at byte %zu", path, encoding,
                          bytes->length - unread);
    *bytes = (struct bytes){decoded, (size_t)(end - decoded)};
    return true;
}

static bool read_decoded(const char *path, struct pool *pool, struct bytes *bytes) {
    TRY(read_bytes(path, pool, bytes));
    const char *encoding = wide_encoding(*bytes);
    TRY(!encoding || decode(path, encoding, pool, bytes));
    if (strncmp(bytes->start, "\ufeff", 3) == 0)
        *bytes = (struct bytes){bytes->start + 3, bytes->length - 3};
    while (bytes->length > 0 && !bytes->start[bytes->length - 1])
        bytes->length--;
    return strlen(bytes->start) == bytes->length ||
           FAIL_INPUT(pool->error, "%s: this is not a text file: it holds a zero byte", path);
}

bool input_read_text(const struct input *input, struct pool *pool, const char **text) {
    const struct team *team = input->team;
    struct bytes bytes = {0};
    TRY(team_agree(team, team->rank != 0 || read_decoded(input->path, pool, &bytes)));
    TRY(team_broadcast(team, &bytes.length, 1, sizeof bytes.length));
    if (team->rank != 0)
        bytes.start = pool_allocate(pool, (int64_t)bytes.length + 1, 1);
    TRY(team_agree(team, bytes.start != NULL));
    *text = bytes.start;
    return team_broadcast(team, bytes.start, (int64_t)bytes.length, 1);
}
