/* Nothing in a file says whether it is free or fixed. It is read as free and, where that fails, as
 * fixed. */
#include "io/mps/mps.h"

#include "io/mps/sections.h"
#include "io/text/notes.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum mps_stage { BEFORE_ROWS, IN_ROWS, AFTER_ROWS, ANY_STAGE, ENDED };

static success refuse_card(struct mps_reader *reader, struct card card) {
    return MPS_FAIL(reader, "expected a section such as ROWS, but found '%.80s'", card.words[0]);
}

static const struct mps_section {
    const char *name;
    mps_card_reader *read; /* NULL for a section that wedge cannot honour */
    enum mps_stage stage;
    int most_words; /* on its first line */
} sections[] = {
    {"NAME", refuse_card, BEFORE_ROWS, CARD_WORDS},
    {"OBJSENSE", mps_read_sense, ANY_STAGE, 2},
    {"OBJSENS", mps_read_sense, ANY_STAGE, 2},
    {"OBJNAME", mps_read_objective_name, BEFORE_ROWS, 2},
    {"ROWS", mps_read_row, IN_ROWS, 1},
    {"LAZYCONS", mps_read_row, IN_ROWS, 1},
    {"COLUMNS", mps_read_column, AFTER_ROWS, 1},
    {"RHS", mps_read_sides, AFTER_ROWS, 1},
    {"RANGES", mps_read_ranges, AFTER_ROWS, 1},
    {"BOUNDS", mps_read_bound, AFTER_ROWS, 1},
    {"QUADOBJ", mps_read_triangle, AFTER_ROWS, 1},
    {"QMATRIX", mps_read_square, AFTER_ROWS, 1},
    {"QSECTION", mps_read_triangle, AFTER_ROWS, 2},
    {"ENDATA", refuse_card, ENDED, CARD_WORDS},
    {"QCMATRIX", NULL, ANY_STAGE, 2},
    {"CSECTION", NULL, ANY_STAGE, 4},
    {"SOS", NULL, ANY_STAGE, 1},
};

struct place {
    const struct mps_section *section;
    enum mps_stage stage;
    bool has_sense; /* from OBJSENSE, which overrules a comment */
};

/* Data may begin in the first column and a heading may be indented, so the words decide. */
static const struct mps_section *find_heading(const struct place *place, struct card card,
                                              bool is_indented) {
    if (is_indented && card.count > 1 && place->stage != BEFORE_ROWS)
        return NULL;
    for (const struct mps_section *section = sections; section < sections + COUNT_OF(sections);
         section++)
        if (card.count <= section->most_words && strcasecmp(card.words[0], section->name) == 0)
            return section == sections && place->stage != BEFORE_ROWS ? NULL : section;
    return NULL;
}

static success refuse_section(const struct mps_reader *reader, const char *name) {
    return MPS_FAIL(reader, "the section %.80s is not supported", name);
}

static success read_title(struct mps_reader *reader, struct card card) {
    struct text title = {.error = reader->lines.error};
    for (int k = 1; k < card.count; k++)
        text_print(&title, "%s%s", k > 1 ? " " : "", card.words[k]);
    success ok = !title.failed && listing_add_name(&reader->listing, &reader->listing.title,
                                                   title.characters, title.length);
    text_free(&title);
    return ok;
}

static success enter_section(struct mps_reader *reader, struct place *place,
                             const struct mps_section *section, struct card card) {
    if (!section->read)
        return refuse_section(reader, section->name);
    if (section->stage < place->stage)
        return MPS_FAIL(reader, "%s comes too late", section->name);
    if (section->stage == AFTER_ROWS && place->stage == BEFORE_ROWS)
        return MPS_FAIL(reader, "ROWS must come before %s", section->name);
    if (section->stage == AFTER_ROWS && place->stage == IN_ROWS)
        reader->listing.share = comm_own_range(reader->comm, reader->listing.row_names.count);
    place->section = section;
    place->stage = section->stage == ANY_STAGE ? place->stage : section->stage;
    place->has_sense |= section->read == mps_read_sense;
    if (card.count == 1)
        return OK;
    if (section == sections)
        return read_title(reader, card);
    if (section->read != mps_read_triangle)
        return section->read(reader, (struct card){1, {card.words[1]}});
    return names_find_text(&reader->listing.objective_name, card.words[1]) == 0 ||
           MPS_FAIL(reader, "QSECTION is supported only for the objective, not for '%.80s'",
                    card.words[1]);
}

/* PuLP gives the sense in a comment only. */
static success read_comment(struct mps_reader *reader, const struct place *place,
                            const char *line) {
    if (!place->has_sense && strncasecmp(line, "*SENSE:", 7) == 0)
        reader->listing.maximize = strncasecmp(line + 7 + strspn(line + 7, " \t"), "max", 3) == 0;
    reader->is_from_glpk |= strncmp(line, "* Non-zeros:  ", 14) == 0;
    return notes_take(&reader->listing, line + 1);
}

static success read_line(struct mps_reader *reader, struct place *place, char *line,
                         bool is_fixed) {
    enum { CARD_WIDTH = 200 };
    char columns[CARD_WIDTH + 1];
    *columns = '\0';
    if (*line == '*')
        return read_comment(reader, place, line);
    TRY(lines_check_no_escape(&reader->lines, line));
    if (!reader->lines.is_plain)
        card_make_spaces_plain(line);
    if (is_fixed) {
        card_drop_sequence_number(line);
        strncat(columns, line, CARD_WIDTH);
    }
    bool is_indented = (unsigned char)*line <= ' ';
    struct card card = card_cut_free(line);
    if (card.count == 0)
        return OK;
    const struct mps_section *heading = find_heading(place, card, is_indented);
    if (heading)
        return enter_section(reader, place, heading, card);
    bool takes_one_word =
        place->section->stage == BEFORE_ROWS || place->section->stage == ANY_STAGE;
    if (!is_indented && card.count == 1 && !takes_one_word)
        return refuse_section(reader, card.words[0]);
    if (is_fixed && !takes_one_word && !card_cut_fixed(columns, &card))
        return MPS_FAIL(reader, "the fields are not in the columns of the fixed form");
    return card.count == 0 || place->section->read(reader, card);
}

/* Any text may follow ENDATA, but some old files give their Q there. */
static success read_past_end(struct mps_reader *reader, const struct place *place) {
    while (!reader->section_after_end) {
        char *line = NULL;
        TRY(lines_next_past_end(&reader->lines, &line));
        if (!line)
            break;
        struct card card = card_cut_free(line);
        const struct mps_section *heading =
            card.count > 0 ? find_heading(place, card, false) : NULL;
        if (heading && heading->stage != ENDED)
            reader->section_after_end = heading->name;
    }
    return lines_skip_rest(&reader->lines);
}

static success read_lines(struct mps_reader *reader, bool is_fixed) {
    struct place place = {sections, BEFORE_ROWS, false};
    while (place.stage != ENDED) {
        char *line = NULL;
        TRY(lines_next(&reader->lines, &line));
        if (!line)
            return MPS_FAIL(reader, "the file ends without ENDATA; is it cut short?");
        TRY(read_line(reader, &place, line, is_fixed));
    }
    if (reader->listing.objective_name.count > 0 && !reader->objective.type)
        return MPS_FAIL(reader, "OBJNAME gives '%.80s', which is not a row of type N",
                        reader->listing.objective_name.items[0]);
    return mps_check_square(reader) && read_past_end(reader, &place);
}

static success read_form(struct mps_reader *reader, const struct input *input, bool is_fixed) {
    *reader = (struct mps_reader){
        .comm = input->comm, .listing = {.lines = &reader->lines}, .column = -1};
    return lines_open(&reader->lines, input->path, input->error) && read_lines(reader, is_fixed);
}

/* If both forms fail, the one that got further knows the fault. */
static success read_either_form(struct mps_reader *reader, const struct input *input) {
    if (read_form(reader, input, false))
        return OK;
    struct error free_error = *input->error;
    int64_t free_line = reader->lines.number;
    TRY(free_error.code == WEDGE_ERROR_INPUT);
    mps_reader_free(reader);
    error_clear(input->error);
    if (read_form(reader, input, true))
        return OK;
    if (reader->lines.number <= free_line)
        *input->error = free_error;
    return FAILED;
}

static void settle_default_bounds(struct listing *listing, const struct input *input) {
    int64_t freed = 0, first = 0;
    for (int64_t j = 0; j < listing->column_count; j++) {
        struct listed_column *column = &listing->columns[j];
        if (column->is_integer && !column->has_lower && !column->has_upper)
            column->upper = 1;
        if (column->upper < 0 && !column->has_lower) {
            column->lower = -INFINITY;
            first = freed++ == 0 ? j : first;
        }
    }
    if (freed > 0)
        log_line(input->log, WEDGE_WARNING,
                 "%s: '%.80s' has a negative upper bound and no lower one, which is taken as minus "
                 "infinity (%" PRId64 " such in all)",
                 input->path, listing->column_names.items[first], freed);
}

static void warn_of_other_sets(const struct mps_set *set, const char *section,
                               const struct input *input) {
    if (set->names.count > 1)
        log_line(input->log, WEDGE_WARNING,
                 "%s: %s holds %" PRId64 " sets; '%.80s' is used, and not '%.80s' or a later one",
                 input->path, section, set->names.count, set->names.items[0], set->names.items[1]);
}

static void warn(const struct mps_reader *reader, const struct input *input) {
    warn_of_other_sets(&reader->sides, "RHS", input);
    warn_of_other_sets(&reader->ranges, "RANGES", input);
    warn_of_other_sets(&reader->bounds, "BOUNDS", input);
    if (reader->section_after_end)
        log_line(input->log, WEDGE_WARNING, "%s: %s comes after ENDATA, and is not read",
                 input->path, reader->section_after_end);
    if (reader->is_from_glpk && reader->listing.offset != 0)
        log_line(input->log, WEDGE_WARNING,
                 "%s: the objective's right-hand side is read as minus its constant; GLPK, which "
                 "wrote this file, takes it as plus",
                 input->path);
}

success mps_read(const struct input *input) {
    struct mps_reader reader;
    success ok = read_either_form(&reader, input);
    if (ok) {
        settle_default_bounds(&reader.listing, input);
        warn(&reader, input);
    }
    ok = listing_finish(&reader.listing, ok, input);
    mps_reader_free(&reader);
    return ok;
}
