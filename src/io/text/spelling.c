#include "io/text/spelling.h"

#include "model/expression/typography.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_STEM = LONGEST_NAME - 24 };

static bool can_spell(const struct alphabet *alphabet, const char *name) {
    for (const char *letter = name; *letter; letter++)
        if (!(alphabet->has_letter((unsigned char)*letter) && typographic_at(letter).plain != ' ' &&
              letter - name < LONGEST_NAME))
            return false;
    return alphabet->may_be_name(name);
}

static bool is_taken(const struct name_list *list, const char *name) {
    bool is_numbered =
        *name == list->letter && name[1] && !name[1 + strspn(name + 1, "0123456789")];
    return names_find_text(&list->invented, name) >= 0 ||
           (list->truths.count > 0 ? names_find_text(&list->truths, name) >= 0 : is_numbered);
}

const char *spelling_invent(struct spelling *spelling, struct name_list *list, const char *wanted) {
    char marked[LONGEST_NAME + 1] = "_", *name = marked + 1;
    size_t length = strnlen(wanted, LONGEST_STEM);
    for (size_t k = 0, space_end = 0; k < length; k++) {
        struct typographic sign = typographic_at(wanted + k);
        space_end = sign.plain == ' ' ? k + (size_t)sign.length : space_end;
        bool is_kept = k >= space_end && spelling->alphabet->has_letter((unsigned char)wanted[k]);
        name[k] = (char)(is_kept ? wanted[k] : '_');
    }
    char *end = name + length;
    name = spelling->alphabet->may_be_name(name) ? name : marked;
    for (int64_t number = list->invented.count + 1; is_taken(list, name);
         number += list->invented.count + 1)
        snprintf(end, 22, "_%" PRId64, number);
    return names_add(&list->invented, name, (int64_t)strlen(name), spelling->arena.error)
               ? list->invented.items[list->invented.count - 1]
               : NULL;
}

static const char *spell(struct spelling *spelling, struct name_list *list, const char *name) {
    return can_spell(spelling->alphabet, name) ? name : spelling_invent(spelling, list, name);
}

static success spell_list(struct spelling *spelling, struct name_list *list) {
    list->spelled = arena_allocate(&spelling->arena, list->truths.count, sizeof *list->spelled);
    TRY(list->spelled);
    for (int64_t k = 0; k < list->truths.count; k++)
        TRY(list->spelled[k] = spell(spelling, list, list->truths.items[k]));
    return OK;
}

/* The objective counts among the rows, whose names it must not share. */
static success spell_others(struct spelling *spelling, const struct problem *problem) {
    struct names *truths = &spelling->others.truths;
    struct names title = {0};
    const char *objective =
        problem->objective_name && *problem->objective_name ? problem->objective_name : "obj";
    bool has_title = problem->title && *problem->title;
    success ok =
        names_add_distinct(truths, objective, 'r', 0, spelling->arena.error) &&
        (!has_title || (names_add_distinct(&title, problem->title, 'p', 0, spelling->arena.error) &&
                        names_add(truths, title.items[0], (int64_t)strlen(title.items[0]),
                                  spelling->arena.error)));
    names_free(&title);
    TRY(ok);
    spelling->objective = spelling_invent(spelling, &spelling->rows, truths->items[0]);
    spelling->title = has_title ? spell(spelling, &spelling->others, truths->items[1]) : "";
    return spelling->objective && spelling->title;
}

success spelling_create(struct spelling *spelling, const struct alphabet *alphabet,
                        const struct export *export) {
    const struct problem *problem = export->problem;
    *spelling = (struct spelling){.arena = {.error = export->error},
                                  .alphabet = alphabet,
                                  .columns = {.letter = 'x'},
                                  .rows = {.letter = 'r'}};
    for (int64_t j = 0; problem->column_names.count > 0 && j < problem->columns; j++)
        TRY(problem_name_column(problem, j, &spelling->columns.truths));
    for (int64_t i = 0; problem->row_namer.source && i < problem->rows; i++)
        TRY(problem_name_row(problem, i, &spelling->rows.truths));
    return spell_list(spelling, &spelling->columns) && spell_list(spelling, &spelling->rows) &&
           spell_others(spelling, problem);
}

void spelling_free(struct spelling *spelling) {
    struct name_list *lists[] = {&spelling->columns, &spelling->rows, &spelling->others};
    for (int64_t k = 0; k < COUNT_OF(lists); k++) {
        names_free(&lists[k]->truths);
        names_free(&lists[k]->invented);
    }
    arena_free(&spelling->arena);
}

const char *spelled_name(struct name_list *list, int64_t index) {
    if (list->truths.count > 0)
        return list->spelled[index];
    char *first = list->default_name + sizeof list->default_name - 1;
    for (int64_t number = index + 1; number > 0; number /= 10)
        *--first = (char)('0' + number % 10);
    *--first = list->letter;
    return first;
}

static success note_name(const struct spelling *spelling, struct sink *sink, const char *kind,
                         const char *spelled, const char *truth) {
    if (strcmp(spelled, truth) == 0)
        return OK;
    text_print(&sink->text, "%s wedge %s %s \"%s\"", spelling->alphabet->comment, kind, spelled,
               truth);
    return sink_end_line(sink);
}

static success note_list(const struct spelling *spelling, const struct name_list *list,
                         const char *kind, const struct export *export, struct sink *sink) {
    int64_t count = 0, first = 0;
    for (int64_t k = 0; k < list->truths.count; k++) {
        if (list->spelled[k] != list->truths.items[k] && count++ == 0)
            first = k;
        TRY(note_name(spelling, sink, kind, list->spelled[k], list->truths.items[k]));
    }
    if (count > 0)
        log_line(export->log, WEDGE_WARNING,
                 "%s: the format cannot spell the %s '%.80s', which other programs will know as "
                 "'%.80s' (%" PRId64 " such in all); wedge reads the true names from comments",
                 export->output->path, kind, list->truths.items[first], list->spelled[first],
                 count);
    return OK;
}

static success note_start(struct spelling *spelling, const struct export *export,
                          struct sink *sink) {
    const struct problem *problem = export->problem;
    for (int64_t j = 0; j < problem->columns; j++) {
        if (j > 0 && problem->start[j] == 0)
            continue;
        text_print(&sink->text, "%s wedge start %s %s", spelling->alphabet->comment,
                   spelled_name(&spelling->columns, j),
                   number_to_text(problem->start[j]).characters);
        TRY(sink_end_line(sink));
    }
    log_line(export->log, WEDGE_WARNING,
             "%s: the format has no place for the start, which is kept in comments that only wedge "
             "reads",
             export->output->path);
    return OK;
}

success spelling_write_notes(struct spelling *spelling, const struct export *export,
                             struct sink *sink) {
    char *const *others = spelling->others.truths.items;
    return (!export->problem->has_start || note_start(spelling, export, sink)) &&
           note_list(spelling, &spelling->columns, "column", export, sink) &&
           note_list(spelling, &spelling->rows, "row", export, sink) &&
           note_name(spelling, sink, "objective", spelling->objective, others[0]) &&
           (!*spelling->title || note_name(spelling, sink, "problem", spelling->title, others[1]));
}
