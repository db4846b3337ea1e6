#include "io/lp/lp.h"

#include "io/lp/sum.h"
#include "io/lp/variable.h"
#include "io/text/characters.h"

#include <inttypes.h>
#include <string.h>

struct lp_reader {
    struct scanner scanner;
    struct listing listing;
    struct lp_sum sum, previous; /* of this row and the one before */
    struct text label;
    int64_t line_after_end; /* the first there that holds more than a comment, or 0 */
};

static bool is_relation(int kind) {
    return kind == '<' || kind == '>' || kind == '=';
}

static bool ends_section(const struct scanner *scanner) {
    return scanner->symbol.kind >= LP_MINIMIZE;
}

static success read_label(struct lp_reader *reader) {
    struct symbol symbol = reader->scanner.symbol;
    reader->label.length = 0;
    text_append(&reader->label, symbol.start, symbol.kind == LP_LABEL ? symbol.length : 0);
    return !reader->label.failed && (symbol.kind != LP_LABEL || scanner_advance(&reader->scanner));
}

static success read_objective(struct lp_reader *reader) {
    struct scanner *scanner = &reader->scanner;
    struct listing *listing = &reader->listing;
    listing->maximize = scanner->symbol.kind == LP_MAXIMIZE;
    TRY(scanner_advance(scanner) && read_label(reader) && sum_read(scanner, true, &reader->sum));
    for (int64_t k = 0; k < reader->sum.terms.count; k++)
        listing->columns[reader->sum.terms.items[k].column].cost = reader->sum.terms.items[k].value;
    listing->offset = reader->sum.constant + scanner->commented_constant;
    TRY(reader->label.length == 0 ||
        listing_add_name(listing, &listing->objective_name, reader->label.characters,
                         reader->label.length));
    return ends_section(scanner) || LP_EXPECTED(scanner, "'+', '-' or 'Subject To'");
}

/* Applies "... <relation> limit". */
static void apply_limit(struct listed_row *limits, int relation, double limit) {
    if (relation != '<')
        limits->lower = limit;
    if (relation != '>')
        limits->upper = limit;
}

static int mirrored(int relation) {
    return relation == '<' ? '>' : relation == '>' ? '<' : relation;
}

/* `leading` is 0 if no relation came before. */
static success check_range(const struct scanner *scanner, int leading, int relation) {
    return !leading || (leading == relation && relation != '=') ||
           LINE_FAIL(&scanner->lines, "a range needs '<=' twice or '>=' twice");
}

static bool has_same_terms(const struct lp_sum *first, const struct lp_sum *second) {
    if (first->terms.count != second->terms.count)
        return false;
    for (int64_t k = 0; k < first->terms.count; k++)
        if (!(first->terms.items[k].column == second->terms.items[k].column &&
              first->terms.items[k].value == second->terms.items[k].value))
            return false;
    return true;
}

static success add_row(struct lp_reader *reader, struct listed_row limits, bool is_second_half) {
    struct listing *listing = &reader->listing;
    struct lp_sum sum = reader->sum;
    int64_t row = listing->row_names.count;
    limits.lower = limit_value(limits.lower) - sum.constant;
    limits.upper = limit_value(limits.upper) - sum.constant;
    if (is_second_half && row > 0 && limits.lower == -INFINITY &&
        listing->rows[row - 1].upper == INFINITY && has_same_terms(&sum, &reader->previous))
        return listing_set_limits(listing, row - 1, listing->rows[row - 1].lower, limits.upper);
    TRY(listing_add_row(listing, reader->label.characters, reader->label.length) &&
        listing_set_limits(listing, row, limits.lower, limits.upper));
    for (int64_t k = 0; k < sum.terms.count; k++)
        TRY(listing_add_cell(listing, row, sum.terms.items[k].column, sum.terms.items[k].value));
    reader->sum = reader->previous;
    reader->previous = sum;
    return OK;
}

/* What follows a row on its line would be taken for the next row, as the y in "x >= 2 y". */
static success check_row_ends(struct scanner *scanner) {
    return scanner->symbol.begins_line || scanner->symbol.kind == LP_LABEL ||
           LP_EXPECTED(scanner, "the end of the row, whose right side is one number");
}

/* "[label:] [number relation] sum relation number" */
static success read_row(struct lp_reader *reader) {
    struct scanner *scanner = &reader->scanner;
    struct listed_row limits = {-INFINITY, INFINITY};
    bool is_second_half = scanner->follows_range_note;
    int leading = 0;
    TRY(read_label(reader) && sum_read(scanner, false, &reader->sum));
    if (reader->sum.has_constant && !reader->sum.has_variable &&
        is_relation(scanner->symbol.kind)) {
        leading = scanner->symbol.kind;
        apply_limit(&limits, mirrored(leading), reader->sum.constant);
        TRY(scanner_advance(scanner) && sum_read(scanner, false, &reader->sum));
        if (!reader->sum.has_constant && !reader->sum.has_variable)
            return LP_EXPECTED(scanner, "a number or a variable");
        if (scanner->symbol.kind == LP_LABEL || ends_section(scanner))
            return add_row(reader, limits, false);
    }
    int relation = scanner->symbol.kind;
    double limit = 0;
    if (!is_relation(relation))
        return LP_EXPECTED(scanner, "'+', '-', '<=', '>=' or '='");
    TRY(check_range(scanner, leading, relation));
    TRY(scanner_advance(scanner) && lp_reach_number(scanner, &limit));
    apply_limit(&limits, relation, limit);
    return add_row(reader, limits, is_second_half) && scanner_advance(scanner) &&
           check_row_ends(scanner);
}

static success set_bound(struct listing *listing, int64_t column, int relation, double value) {
    return (relation == '<' || listing_set_lower(listing, column, value)) &&
           (relation == '>' || listing_set_upper(listing, column, value));
}

/* "[number relation] name [relation number]" or "name free" */
static success read_bound(struct lp_reader *reader) {
    struct scanner *scanner = &reader->scanner;
    struct listing *listing = &reader->listing;
    int leading = 0;
    int64_t column = 0;
    double value = 0;
    if (scanner->symbol.kind != LP_NAME) {
        TRY(lp_reach_number(scanner, &value) && scanner_advance(scanner));
        leading = scanner->symbol.kind;
        TRY((is_relation(leading) || LP_EXPECTED(scanner, "'<=', '>=' or '='")) &&
            scanner_advance(scanner));
    }
    TRY(lp_read_known_column(scanner, &column) &&
        (!leading || set_bound(listing, column, mirrored(leading), value)));
    if (!leading && symbol_is(scanner->symbol, "free"))
        return set_bound(listing, column, '>', -INFINITY) &&
               set_bound(listing, column, '<', INFINITY) && scanner_advance(scanner);
    int relation = scanner->symbol.kind;
    if (!is_relation(relation))
        return leading || LP_EXPECTED(scanner, "'<=', '>=', '=' or 'free'");
    TRY(check_range(scanner, leading, relation));
    return scanner_advance(scanner) && lp_reach_number(scanner, &value) &&
           set_bound(listing, column, relation, value) && scanner_advance(scanner);
}

static success read_integer(struct lp_reader *reader, bool is_binary) {
    int64_t column = 0;
    TRY(lp_read_known_column(&reader->scanner, &column));
    struct listed_column *listed = &reader->listing.columns[column];
    listed->is_integer = true;
    listed->lower = is_binary ? fmax(listed->lower, 0) : listed->lower;
    listed->upper = is_binary ? fmin(listed->upper, 1) : listed->upper;
    return OK;
}

/* HiGHS writes the heading `semi` with nothing under it. */
static success pass_unsupported(struct scanner *scanner) {
    char name[40] = "";
    int64_t line = scanner->lines.number;
    bool is_short = symbol_is(scanner->symbol, "semi") || symbol_is(scanner->symbol, "semis");
    strncat(name, scanner->symbol.start, (size_t)smaller(scanner->symbol.length, sizeof name - 1));
    TRY(scanner_advance(scanner));
    if (ends_section(scanner))
        return OK;
    scanner->lines.number = line;
    return LINE_FAIL(&scanner->lines, "the section '%s'%s is not supported", name,
                     is_short ? " (semi-continuous)" : "");
}

static success read_section(struct lp_reader *reader) {
    struct scanner *scanner = &reader->scanner;
    int section = scanner->symbol.kind;
    if (section == LP_UNSUPPORTED)
        return pass_unsupported(scanner);
    if (section == LP_NOTHING)
        return LP_EXPECTED(scanner, "'End'");
    TRY(scanner_advance(scanner));
    while (!ends_section(scanner))
        TRY(section == LP_ROWS     ? read_row(reader)
            : section == LP_BOUNDS ? read_bound(reader)
                                   : read_integer(reader, section == LP_BINARIES));
    return OK;
}

static bool holds_only_comment(const char *text) {
    text = skip_blanks(text);
    return !*text || *text == '\\';
}

static success read_past_end(struct lp_reader *reader) {
    struct lines *lines = &reader->scanner.lines;
    char *line = NULL;
    if (!holds_only_comment(reader->scanner.next))
        return LINE_FAIL(lines, "nothing may follow 'End' on its line");
    do
        TRY(lines_next_past_end(lines, &line));
    while (line && holds_only_comment(line));
    reader->line_after_end = line ? lines->number : 0;
    return lines_skip_rest(lines);
}

static success read_file(struct lp_reader *reader, const struct input *input, struct range share) {
    struct scanner *scanner = &reader->scanner;
    *reader = (struct lp_reader){.scanner = {.listing = &reader->listing},
                                 .listing = {.lines = &scanner->lines, .share = share},
                                 .label = {.error = input->error}};
    TRY(lines_open(&scanner->lines, input->path, input->error) && scanner_advance(scanner));
    int first = scanner->symbol.kind;
    TRY(first != LP_UNSUPPORTED || pass_unsupported(scanner));
    if (first != LP_MINIMIZE && first != LP_MAXIMIZE)
        return LP_EXPECTED(scanner, "'Minimize' or 'Maximize'");
    TRY(read_objective(reader));
    while (scanner->symbol.kind != LP_END)
        TRY(read_section(reader));
    return read_past_end(reader);
}

static void reader_free(struct lp_reader *reader) {
    lines_close(&reader->scanner.lines);
    listing_free(&reader->listing);
    entries_free(&reader->sum.terms);
    entries_free(&reader->previous.terms);
    text_free(&reader->label);
}

/* A rank's share is known only once the rows are counted, so several ranks read the file twice. */
success lp_read(const struct input *input) {
    struct lp_reader reader;
    bool is_alone = input->comm->size == 1;
    success ok = read_file(&reader, input, (struct range){0, is_alone ? LISTED_ROW_LIMIT : 0});
    struct range share = comm_own_range(input->comm, reader.listing.row_names.count);
    if (ok && !is_alone) {
        reader_free(&reader);
        ok = read_file(&reader, input, share);
    }
    reader.listing.share = share;
    if (ok && reader.scanner.commented_constant != 0)
        log_line(input->log, WEDGE_NOTE,
                 "%s: the objective's constant, %s, is taken from GLPK's comment", input->path,
                 number_to_text(reader.scanner.commented_constant).characters);
    if (ok && reader.line_after_end > 0)
        log_line(input->log, WEDGE_WARNING,
                 "%s:%" PRId64 ": this comes after 'End', and is not read", input->path,
                 reader.line_after_end);
    ok = listing_finish(&reader.listing, ok, input);
    reader_free(&reader);
    return ok;
}
