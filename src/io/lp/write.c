/* Writes only what all readers of the format take. So a range is two rows, the offset is the cost
 * of a column that is fixed at 1, and notes let wedge undo both. */
#include "io/lp/lp.h"

#include "io/lp/scanner.h"
#include "io/text/spelling.h"

#include <string.h>
#include <strings.h>

enum { LINE_WIDTH = 80 };

struct lp_writer {
    const struct export *export;
    struct problem flat;
    struct spelling spelling;
    struct sink sink;
    const char *constant; /* the offset's column, or NULL */
};

static bool has_letter(unsigned char letter) {
    return ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') ||
           strchr("0123456789!\"#$%&(),.?@_`'{}|~", letter);
}

/* Readers that begin with strtod take `inflow` for a number. */
static bool may_be_name(const char *word) {
    return !strchr("0123456789.", *word) && strncasecmp(word, "inf", 3) != 0 &&
           strncasecmp(word, "nan", 3) != 0 && strcasecmp(word, "free") != 0 &&
           !lp_begins_heading(word);
}

static const struct alphabet alphabet = {has_letter, may_be_name, "\\"};

static const char *column_name(struct lp_writer *writer, int64_t column) {
    return spelled_name(&writer->spelling.columns, column);
}

static success put_term(struct sink *sink, double value, const char *name) {
    TRY(sink_column(sink) < LINE_WIDTH || sink_end_line(sink));
    sink_put(sink, value < 0 ? " - " : " + ");
    if (fabs(value) != 1) {
        sink_put_number(sink, fabs(value));
        sink_put(sink, " ");
    }
    sink_put(sink, name);
    return OK;
}

static success write_quadratic(struct lp_writer *writer) {
    const struct entries *q = &writer->flat.quadratic;
    struct sink *sink = &writer->sink;
    sink_put(sink, " + [");
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        bool is_square = entry.row == entry.column;
        if (entry.column < entry.row)
            continue;
        if (!is_square && isinf(2 * entry.value))
            return EXPORT_FAIL(writer->export, "%s",
                               "an entry of Q is too large to be doubled, as the format needs");
        TRY(put_term(sink, is_square ? entry.value : 2 * entry.value,
                     column_name(writer, entry.row)));
        sink_put(sink, is_square ? " ^ " : " * ");
        sink_put(sink, is_square ? "2" : column_name(writer, entry.column));
    }
    sink_put(sink, " ] / 2");
    return OK;
}

/* Columns are numbered as they appear, so the objective lists them all. */
static success write_objective(struct lp_writer *writer) {
    const struct problem *flat = &writer->flat;
    struct sink *sink = &writer->sink;
    if (*writer->spelling.title)
        text_print(&sink->text, LP_TITLE_LEAD "%s\n", writer->spelling.title);
    TRY(sink_put_line(sink, flat->maximize ? "Maximize" : "Minimize"));
    text_print(&sink->text, " %s:", writer->spelling.objective);
    for (int64_t j = 0; j < flat->columns; j++)
        TRY(put_term(sink, flat->linear[j], column_name(writer, j)));
    if (flat->offset != 0) {
        TRY(writer->constant =
                spelling_invent(&writer->spelling, &writer->spelling.columns, "Constant"));
        TRY(put_term(sink, flat->offset, writer->constant));
    }
    return (flat->quadratic.count == 0 || write_quadratic(writer)) && sink_end_line(sink);
}

static success write_side(struct lp_writer *writer, struct row row, const char *relation,
                          double limit) {
    struct sink *sink = &writer->sink;
    TRY(row.count > 0 || put_term(sink, 0, column_name(writer, 0)));
    for (int64_t k = 0; k < row.count; k++)
        TRY(put_term(sink, row.values[k], column_name(writer, row.columns[k])));
    sink_put(sink, relation);
    sink_put_number(sink, limit);
    return sink_end_line(sink);
}

static success write_row(struct lp_writer *writer, int64_t i) {
    struct sink *sink = &writer->sink;
    struct row row;
    TRY(row_stream_next(writer->export->rows, &row));
    sink_put(sink, " ");
    sink_put(sink, spelled_name(&writer->spelling.rows, i));
    sink_put(sink, ":");
    if (row.lower == row.upper)
        return write_side(writer, row, " = ", row.upper);
    if (isinf(row.lower))
        return write_side(writer, row, " <= ", row.upper);
    TRY(write_side(writer, row, " >= ", row.lower));
    return isinf(row.upper) ||
           (sink_put_line(sink, LP_RANGE_NOTE) && write_side(writer, row, " <= ", row.upper));
}

static success write_bound(struct sink *sink, const char *name, double lower, double upper) {
    if (lower == 0 && isinf(upper))
        return OK;
    if (isinf(upper) && isinf(lower))
        text_print(&sink->text, " %s free", name);
    else if (isinf(upper) || lower == upper)
        text_print(&sink->text, " %s %s %s", name, isinf(upper) ? ">=" : "=",
                   number_to_text(lower).characters);
    else
        text_print(&sink->text, " %s <= %s <= %s", number_to_text(lower).characters, name,
                   number_to_text(upper).characters);
    return sink_end_line(sink);
}

static success write_columns(struct lp_writer *writer) {
    const struct problem *flat = &writer->flat;
    struct sink *sink = &writer->sink;
    TRY(sink_put_line(sink, "Bounds"));
    for (int64_t j = 0; j < flat->columns; j++)
        TRY(write_bound(sink, column_name(writer, j), flat->lower[j], flat->upper[j]));
    if (writer->constant) {
        TRY(write_bound(sink, writer->constant, 1, 1));
        text_print(&sink->text, "\\ wedge constant %s\n", writer->constant);
    }
    TRY(problem_integer_count(flat) == 0 || sink_put_line(sink, "Generals"));
    for (int64_t j = 0; j < flat->columns; j++)
        if (flat->integer[j]) {
            sink_put(sink, " ");
            TRY(sink_put_line(sink, column_name(writer, j)));
        }
    return OK;
}

success lp_write(const struct export *export) {
    struct arena arena = {.error = export->error};
    struct lp_writer writer = {.export = export};
    success ok = sink_open(&writer.sink, export->output) &&
                 export_flatten_wholly(export, "the LP format", &writer.flat, &arena) &&
                 spelling_create(&writer.spelling, &alphabet, export) && write_objective(&writer) &&
                 sink_put_line(&writer.sink, "Subject To");
    row_stream_rewind(export->rows);
    for (int64_t i = 0; ok && i < writer.flat.rows; i++)
        ok = write_row(&writer, i);
    ok = ok && write_columns(&writer) &&
         spelling_write_notes(&writer.spelling, export, &writer.sink) &&
         sink_put_line(&writer.sink, "End");
    spelling_free(&writer.spelling);
    arena_free(&arena);
    return sink_close(&writer.sink, ok);
}
