#include "io/mps/sections.h"

#include "model/expression/decimal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { OBJECTIVE = -2 };

static success add_name(struct mps_reader *reader, struct names *names, const char *word) {
    return listing_add_name(&reader->listing, names, word, (int64_t)strlen(word));
}

static bool is_objective(const struct mps_reader *reader, const char *word) {
    return reader->listing.objective_name.count > 0 &&
           strcmp(word, reader->listing.objective_name.items[0]) == 0;
}

/* A row's number, OBJECTIVE, or -1. */
static int64_t find_row(const struct mps_reader *reader, const char *word) {
    return is_objective(reader, word) ? OBJECTIVE
                                      : names_find_text(&reader->listing.row_names, word);
}

success mps_need_column(const struct mps_reader *reader, const char *word, int64_t *column) {
    *column = names_find_text(&reader->listing.column_names, word);
    return *column >= 0 || MPS_FAIL(reader, "the column '%.80s' is not in COLUMNS", word);
}

success mps_need_number(const struct mps_reader *reader, const char *word, double *value) {
    return decimal_read_word(word, value) ||
           MPS_FAIL(reader, "'%.80s' is not a number%s", word,
                    strchr(word, ',') ? "; " DECIMAL_COMMA_ADVICE : "");
}

success mps_check_finite(const struct mps_reader *reader, double coefficient) {
    return isfinite(coefficient) || MPS_FAIL(reader, "a coefficient is infinite");
}

success mps_read_sense(struct mps_reader *reader, struct card card) {
    static const char *const senses[] = {"MIN", "MINIMIZE", "MINIMISE",
                                         "MAX", "MAXIMIZE", "MAXIMISE"};
    for (int k = 0; card.count == 1 && k < COUNT_OF(senses); k++)
        if (strcasecmp(card.words[0], senses[k]) == 0) {
            reader->listing.maximize = senses[k][1] == 'A';
            return OK;
        }
    return MPS_FAIL(reader, "OBJSENSE is MIN or MAX, not '%.80s'", card.words[0]);
}

success mps_read_objective_name(struct mps_reader *reader, struct card card) {
    if (card.count != 1 || reader->listing.objective_name.count > 0)
        return MPS_FAIL(reader, "OBJNAME takes one name, and comes before ROWS");
    return add_name(reader, &reader->listing.objective_name, card.words[0]);
}

success mps_read_row(struct mps_reader *reader, struct card card) {
    if (card.count == 6 && strcasecmp(card.words[0], "N") == 0)
        return MPS_FAIL(reader, "several objectives with priorities are not supported");
    if (card.count != 2 && !(card.count > 2 && card.words[2][0] == '$'))
        return MPS_FAIL(reader, "a line of ROWS holds a type and a name");
    const char *name = card.words[1];
    struct mps_row row = {.type = (char)toupper((unsigned char)*card.words[0]), .last_column = -1};
    if (strlen(card.words[0]) != 1 || !strchr("NLGE", row.type))
        return MPS_FAIL(reader, "a row's type is N, L, G or E, not '%.80s'", card.words[0]);
    if (row.type == 'N' && reader->listing.objective_name.count == 0 &&
        names_find_text(&reader->listing.row_names, name) < 0)
        TRY(add_name(reader, &reader->listing.objective_name, name));
    if (row.type == 'N' && !reader->objective.type && is_objective(reader, name)) {
        reader->objective = row;
        return OK;
    }
    if (find_row(reader, name) != -1)
        return MPS_FAIL(reader, "another row is already called '%.80s'", name);
    int64_t count = reader->listing.row_names.count;
    TRY(array_reserve(&reader->rows, &reader->row_capacity, count + 1, sizeof row,
                      reader->lines.error));
    reader->rows[count] = row;
    return listing_add_row(&reader->listing, name, (int64_t)strlen(name)) &&
           listing_set_limits(&reader->listing, count, strchr("GE", row.type) ? 0 : -INFINITY,
                              strchr("LE", row.type) ? 0 : INFINITY);
}

/* A dollar sign where a row's name could stand begins a comment. */
static struct card drop_comment(const struct mps_reader *reader, struct card card) {
    for (int k = 2; k < card.count; k++)
        if (card.words[k][0] == '$' && find_row(reader, card.words[k]) == -1)
            card.count = k;
    return card;
}

typedef success pair_taker(struct mps_reader *reader, int64_t index, struct mps_row *row,
                           double value);

/* Reads pairs of a row and a number, from word `first` on. */
static success read_pairs(struct mps_reader *reader, struct card card, int first,
                          pair_taker *take) {
    for (int k = first; k < card.count; k += 2) {
        double value = 0;
        int64_t row = find_row(reader, card.words[k]);
        if (row == -1)
            return MPS_FAIL(reader, "the row '%.80s' is not in ROWS", card.words[k]);
        TRY(mps_need_number(reader, card.words[k + 1], &value));
        TRY(take(reader, row, row == OBJECTIVE ? &reader->objective : &reader->rows[row], value));
    }
    return OK;
}

static success fail_repeat(const struct mps_reader *reader, int64_t row, const char *what) {
    return MPS_FAIL(reader, "the row '%.80s' has a second %s",
                    row == OBJECTIVE ? reader->listing.objective_name.items[0]
                                     : reader->listing.row_names.items[row],
                    what);
}

static success take_coefficient(struct mps_reader *reader, int64_t index, struct mps_row *row,
                                double value) {
    TRY(mps_check_finite(reader, value));
    if (row->last_column == reader->column)
        return fail_repeat(reader, index, "entry in this column");
    row->last_column = (int32_t)reader->column;
    if (index != OBJECTIVE)
        return listing_add_cell(&reader->listing, index, reader->column, value);
    reader->listing.columns[reader->column].cost += value;
    return OK;
}

static bool is_quoted(const char *word, const char *inside) {
    size_t length = strlen(inside);
    return (*word == '\'' || *word == '"') && strncasecmp(word + 1, inside, length) == 0 &&
           word[length + 1] == *word;
}

static success read_marker(struct mps_reader *reader, const char *kind) {
    reader->is_marked = is_quoted(kind, "INTORG") || strcasecmp(kind, "INTORG") == 0;
    return reader->is_marked || is_quoted(kind, "INTEND") || strcasecmp(kind, "INTEND") == 0 ||
           MPS_FAIL(reader, "the marker %.80s is not supported", kind);
}

/* A blank name goes on with the column before. */
static success enter_column(struct mps_reader *reader, const char *name) {
    struct listing *listing = &reader->listing;
    if (reader->column >= 0 &&
        (!*name || strcmp(name, listing->column_names.items[reader->column]) == 0))
        return OK;
    TRY(*name || MPS_FAIL(reader, "the column has no name"));
    reader->column = names_find_text(&listing->column_names, name);
    if (reader->column < 0) {
        reader->column = listing->column_count;
        TRY(listing_add_column(listing, name, (int64_t)strlen(name)));
    }
    listing->columns[reader->column].is_integer |= reader->is_marked;
    return OK;
}

success mps_read_column(struct mps_reader *reader, struct card card) {
    if (card.count >= 2) {
        const char *word = card.words[card.count - 2];
        if ((is_quoted(word, "MARKER") || strcmp(word, "MARKER") == 0) &&
            find_row(reader, word) == -1)
            return read_marker(reader, card.words[card.count - 1]);
    }
    card = drop_comment(reader, card);
    if (card.count != 3 && card.count != 5 && card.count != 7)
        return MPS_FAIL(reader, "a line of COLUMNS holds a column, then rows with their numbers");
    return enter_column(reader, card.words[0]) && read_pairs(reader, card, 1, take_coefficient);
}

success mps_note_set(struct mps_reader *reader, struct mps_set *set, const char *name,
                     bool *counts) {
    int64_t place = *name ? names_find_text(&set->names, name) : 0;
    set->has_unnamed_line |= !*name;
    *counts = place == 0 || set->names.count == 0;
    return place >= 0 || add_name(reader, &set->names, name);
}

static success set_limits(struct mps_reader *reader, int64_t index, const struct mps_row *row) {
    double lower = row->type == 'G' || row->type == 'E' ? row->side : -INFINITY;
    double upper = row->type == 'L' || row->type == 'E' ? row->side : INFINITY;
    double width = fabs(row->range) >= 2 * NO_LIMIT ? INFINITY : fabs(row->range);
    if (row->has_range && (row->type == 'L' || (row->type == 'E' && row->range < 0)))
        lower = isinf(width) ? -INFINITY : row->side - width;
    else if (row->has_range && row->type != 'N')
        upper = isinf(width) ? INFINITY : row->side + width;
    return listing_set_limits(&reader->listing, index, lower, upper);
}

static success take_side(struct mps_reader *reader, int64_t index, struct mps_row *row,
                         double value) {
    if (row->has_side && row->side != value)
        return fail_repeat(reader, index, "right-hand side");
    row->has_side = true;
    row->side = value;
    if (index != OBJECTIVE)
        return set_limits(reader, index, row);
    reader->listing.offset = 0 - value;
    return mps_check_finite(reader, value);
}

static success take_range(struct mps_reader *reader, int64_t index, struct mps_row *row,
                          double value) {
    if (row->has_range && row->range != value)
        return fail_repeat(reader, index, "range");
    row->has_range = true;
    row->range = value;
    return index == OBJECTIVE || set_limits(reader, index, row);
}

/* The count of words tells whether the set is named, for its name may be a row's too. */
static success read_set_line(struct mps_reader *reader, struct card card, struct mps_set *set,
                             pair_taker *take) {
    bool counts = false;
    card = drop_comment(reader, card);
    if (card.count < 2 || card.count == CARD_WORDS)
        return MPS_FAIL(reader, "expected a set's name, then rows with their numbers");
    if (card.count == 2 && find_row(reader, card.words[0]) == -1 &&
        find_row(reader, card.words[1]) != -1)
        return MPS_FAIL(reader, "the row '%.80s' has no number after it", card.words[1]);
    int first = card.count % 2;
    TRY(mps_note_set(reader, set, first ? card.words[0] : "", &counts));
    return !counts || read_pairs(reader, card, first, take);
}

success mps_read_sides(struct mps_reader *reader, struct card card) {
    return read_set_line(reader, card, &reader->sides, take_side);
}

success mps_read_ranges(struct mps_reader *reader, struct card card) {
    return read_set_line(reader, card, &reader->ranges, take_range);
}

void mps_reader_free(struct mps_reader *reader) {
    lines_close(&reader->lines);
    listing_free(&reader->listing);
    free(reader->rows);
    names_free(&reader->sides.names);
    names_free(&reader->ranges.names);
    names_free(&reader->bounds.names);
    names_free(&reader->quadratic_places);
}
