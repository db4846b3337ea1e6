#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memfd_create */
#include "io/nl/source.h"

#include "io/text/lines.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The library reads only the start of a line, and counts in 32 bits. */
enum { HEADER_LINES = 10, LINE_START = 79, MOST_NUMBERS = 10, MOST_ITEMS = 20000000 };
enum {
    OPTIONS,
    SIZES,
    NONLINEAR,
    NETWORK,
    NONLINEAR_COLUMNS,
    FUNCTIONS,
    INTEGERS,
    NONZEROS,
    NAMES,
    DEFINED
};

struct header {
    long long numbers[HEADER_LINES][MOST_NUMBERS];
};

static success fail_system(const char *path, struct error *error) {
    return FAIL(error, WEDGE_ERROR_SYSTEM, "%s: cannot read: %s", path, strerror(errno));
}

/* Blank lines at the end are left out. */
static success copy_lines(struct lines *lines, FILE *copy) {
    for (int64_t blank = 0;;) {
        char *line = NULL;
        TRY(lines_next(lines, &line));
        if (!line)
            return OK;
        blank++;
        if (!line[strspn(line, " \t")])
            continue;
        while (--blank > 0)
            fputc('\n', copy);
        fputs(line, copy);
        fputc('\n', copy);
    }
}

static success copy_text(struct nl_source *source, const char *path, struct error *error) {
    source->descriptor = memfd_create("wedge", MFD_CLOEXEC);
    snprintf(source->copy_path, sizeof source->copy_path, "/proc/self/fd/%d", source->descriptor);
    source->path = source->copy_path;
    FILE *copy = source->descriptor >= 0 ? fopen(source->path, "we") : NULL;
    if (!copy)
        return fail_system(path, error);
    struct lines lines;
    success ok = lines_open(&lines, path, error) && copy_lines(&lines, copy);
    lines_close(&lines);
    bool written = !ferror(copy);
    return ((fclose(copy) == 0 && written) || fail_system(path, error)) && ok;
}

/* Returns how many numbers begin the line, or -1 if it is not a whole line. */
static int read_numbers(FILE *file, int skipped, long long *numbers) {
    char line[LINE_START + 1] = "";
    int length = 0, count = 0, next = getc(file);
    for (; next != '\n' && next != '\r' && next != EOF; next = getc(file))
        if (length < LINE_START)
            line[length++] = (char)next;
    if ((next == '\r' ? getc(file) : next) != '\n')
        return -1;
    for (char *at = line + skipped; count < MOST_NUMBERS; count++) {
        at += strspn(at, " \t");
        if (*at == '-' || *at == '+')
            return -1;
        if (!isdigit((unsigned char)*at))
            break;
        numbers[count] = strtoll(at, &at, 10);
    }
    return count;
}

static success read_header(FILE *file, struct header *header, const struct input *input) {
    static const int needed[HEADER_LINES] = {0, 3, 2, 2, 3, 2, 5, 2, 2, 5};
    int first = ungetc(getc(file), file);
    if (first <= 0 || !strchr("gGbBzZ", first))
        return FAIL_INPUT(input->error, "%s:1: this is not a .nl file, which begins with g or b",
                          input->path);
    for (int k = 0; k < HEADER_LINES; k++) {
        bool sound = read_numbers(file, k == OPTIONS, header->numbers[k]) >= needed[k];
        for (int i = 0; i < MOST_NUMBERS; i++)
            sound &= header->numbers[k][i] <= INT32_MAX;
        if (!sound || header->numbers[OPTIONS][0] > 9 || header->numbers[FUNCTIONS][2] > 2)
            return FAIL_INPUT(input->error, "%s:%d: the header is %s", input->path, k + 1,
                              feof(file) ? "cut short" : "damaged");
    }
    return OK;
}

static const char *unsupported_feature(const struct header *header) {
    if (header->numbers[SIZES][5] > 0)
        return "logical constraints";
    if (header->numbers[NONLINEAR][2] + header->numbers[NONLINEAR][3] > 0)
        return "complementarity conditions";
    return header->numbers[FUNCTIONS][1] > 0 ? "imported functions" : NULL;
}

/* Every variable, row, objective and defined variable takes at least a byte of the file. */
static success check_sizes(const struct header *header, int64_t bytes, const struct input *input) {
    const long long *sizes = header->numbers[SIZES], *integers = header->numbers[INTEGERS];
    const long long *nonlinear = header->numbers[NONLINEAR_COLUMNS];
    long long items = sizes[0] + sizes[1] + sizes[2], widest = larger(nonlinear[0], nonlinear[1]);
    for (int i = 0; i < 5; i++)
        items += header->numbers[DEFINED][i];
    if (unsupported_feature(header))
        return FAIL(input->error, WEDGE_ERROR_UNSUPPORTED, "%s: wedge takes no %s in a .nl file",
                    input->path, unsupported_feature(header));
    if (sizes[0] == 0 || sizes[1] + sizes[2] == 0)
        return FAIL_INPUT(input->error, "%s:2: the problem has %s", input->path,
                          sizes[0] == 0 ? "no variables" : "neither an objective nor a row");
    if (items > bytes)
        return FAIL_INPUT(input->error, "%s:2: the file is too short for the header's sizes",
                          input->path);
    if (items > MOST_ITEMS)
        return FAIL_INPUT(input->error,
                          "%s:2: too large: a .nl file may have %d variables and rows; use HDF5",
                          input->path, MOST_ITEMS);
    bool fits = header->numbers[NONLINEAR][0] <= sizes[1] &&
                header->numbers[NONLINEAR][1] <= sizes[2] && nonlinear[2] <= widest &&
                integers[2] <= nonlinear[2] && integers[3] <= nonlinear[0] &&
                integers[4] <= nonlinear[1] && widest + integers[0] + integers[1] <= sizes[0];
    return fits ||
           FAIL_INPUT(input->error, "%s: the header's counts contradict each other", input->path);
}

static success check_header(const struct nl_source *source, const struct input *input) {
    struct header header = {0};
    struct stat status;
    FILE *file = stat(source->path, &status) == 0 ? fopen(source->path, "rbe") : NULL;
    if (!file)
        return fail_system(input->path, input->error);
    success ok = read_header(file, &header, input) && check_sizes(&header, status.st_size, input);
    fclose(file);
    return ok;
}

success source_open(struct nl_source *source, const struct input *input) {
    *source = (struct nl_source){.path = input->path, .descriptor = -1};
    FILE *file = fopen(input->path, "rbe");
    if (!file)
        return fail_system(input->path, input->error);
    int first = getc(file), last = fseek(file, -1, SEEK_END) == 0 ? getc(file) : EOF;
    fclose(file);
    if (first == 'g' && isdigit(last))
        log_line(input->log, WEDGE_WARNING, "%s: the last line has no end; is the file cut short?",
                 input->path);
    bool is_binary = first > 0 && strchr("bBzZ", first);
    return (is_binary || copy_text(source, input->path, input->error)) &&
           check_header(source, input);
}

void source_close(struct nl_source *source) {
    if (source->descriptor >= 0)
        close(source->descriptor);
}
