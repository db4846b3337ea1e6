#include "io/nl/labels.h"

#include "io/nl/nl_file.h"
#include "io/row_labels.h"
#include "io/text/characters.h"
#include "io/text/lines.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static success read_lines(const struct input *input, const char *path, struct names *names) {
    struct lines lines;
    char *line = NULL;
    int64_t foreign_line = 0;
    success ok = lines_open(&lines, path, input->error);
    while (ok && (ok = lines_next(&lines, &line)) && line) {
        int64_t length = (int64_t)strlen(line);
        if (foreign_line == 0 && !is_utf8(line, length))
            foreign_line = lines.number;
        ok = length == 0 || names_add(names, line, length, input->error);
    }
    lines_close(&lines);
    if (ok && foreign_line > 0)
        log_line(input->log, WEDGE_WARNING, "%s:%" PRId64 ": the name " NOT_UTF8_ADVICE, path,
                 foreign_line);
    return ok;
}

/* A file with another count of names was left by an earlier model, and gives none. */
static success read_names(const struct input *input, const char *suffix, int64_t least,
                          int64_t most, struct names *names) {
    struct text path = {.error = input->error};
    size_t length = strlen(input->path);
    length -= text_has_suffix(input->path, ".nl") ? 3 : 0;
    text_print(&path, "%.*s%s", (int)length, input->path, suffix);
    success ok = !path.failed &&
                 (access(path.characters, R_OK) != 0 || read_lines(input, path.characters, names));
    if (ok && names->count > 0 && (names->count < least || names->count > most)) {
        log_line(input->log, WEDGE_WARNING,
                 "%s: its names do not fit this problem, and are not used", path.characters);
        names_free(names);
    }
    text_free(&path);
    return ok;
}

/* The linear rows keep the file's order. The objectives' names follow the rows'. */
static success name_rows(struct problem *problem, const struct names *names) {
    const struct nl_origin *origin = problem->nl_origin;
    struct names linear = {0};
    success ok = OK;
    for (int64_t i = 0; ok && i < origin->row_count; i++) {
        const char *name = names->items[i];
        if (origin->places[i].is_nonlinear)
            problem->nonlinear[origin->places[i].index].name = arena_text(&problem->arena, name);
        else
            ok = names_add(&linear, name, (int64_t)strlen(name), problem->arena.error);
    }
    if (names->count > origin->row_count)
        problem->objective_name = arena_text(&problem->arena, names->items[origin->row_count]);
    ok = ok && arena_ok(&problem->arena) && row_labels_attach(problem, &linear);
    names_free(&linear);
    return ok;
}

success labels_read(const struct input *input, int64_t objectives) {
    struct problem *problem = input->problem;
    int64_t m = problem->nl_origin->row_count, n = problem->columns;
    struct names columns = {0}, rows = {0};
    success ok = read_names(input, ".col", n, n, &columns) &&
                 read_names(input, ".row", m, m + objectives, &rows) &&
                 (columns.count == 0 ||
                  problem_set_column_names(problem, (const char *const *)columns.items)) &&
                 (rows.count == 0 || name_rows(problem, &rows));
    names_free(&columns);
    names_free(&rows);
    return ok;
}
