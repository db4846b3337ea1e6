/* Writes the free form, with each field in its column of the fixed form where it fits. */
#include "io/mps/mps.h"

#include "io/mps/by_column.h"
#include "io/text/spelling.h"

#include <strings.h>

struct mps_writer {
    const struct export *export;
    struct problem flat;
    struct spelling spelling;
    struct sink sink;
    bool is_marked, has_ranges;
};

static bool has_letter(unsigned char letter) {
    return letter > ' ' && letter != '\'' && letter != '"';
}

/* Some readers take these for headings wherever they stand. */
static bool may_be_name(const char *word) {
    static const char *const reserved[] = {"NAME",     "OBJSENSE", "ROWS",   "COLUMNS", "QSECTION",
                                           "QCMATRIX", "CSECTION", "ENDATA", "MARKER"};
    for (int64_t k = 0; k < COUNT_OF(reserved); k++)
        if (strcasecmp(word, reserved[k]) == 0)
            return false;
    return *word != '$' && *word != '*';
}

static const struct alphabet alphabet = {has_letter, may_be_name, "*"};

static void put_field(struct sink *sink, int64_t column, const char *word) {
    text_append(&sink->text, "                ", larger(column - sink_column(sink), 1));
    sink_put(sink, word);
}

/* `value` is NaN for none. */
static success put_card(struct sink *sink, const char *type, const char *first, const char *second,
                        double value) {
    put_field(sink, 1, type);
    put_field(sink, 4, first);
    if (second)
        put_field(sink, 14, second);
    if (!isnan(value)) {
        put_field(sink, 24, "");
        sink_put_number(sink, value);
    }
    return sink_end_line(sink);
}

static const char *row_name(struct mps_writer *writer, int64_t row) {
    return spelled_name(&writer->spelling.rows, row);
}

static const char *column_name(struct mps_writer *writer, int64_t column) {
    return spelled_name(&writer->spelling.columns, column);
}

struct row_form {
    const char *type;
    double side, range;
    bool is_exact;
};

/* A reader adds the width to one limit, so this looks for a width that rounds to the other. */
static struct row_form form_of(struct row row) {
    if (row.lower == row.upper)
        return (struct row_form){"E", row.lower, 0, true};
    if (isinf(row.lower))
        return isinf(row.upper) ? (struct row_form){"N", 0, 0, true}
                                : (struct row_form){"L", row.upper, 0, true};
    if (isinf(row.upper))
        return (struct row_form){"G", row.lower, 0, true};
    double width = row.upper - row.lower;
    double widths[] = {width, nextafter(width, 0), nextafter(width, INFINITY)};
    for (int64_t k = 0; k < COUNT_OF(widths); k++) {
        if (row.lower + widths[k] == row.upper)
            return (struct row_form){"G", row.lower, widths[k], true};
        if (row.upper - widths[k] == row.lower)
            return (struct row_form){"L", row.upper, widths[k], true};
    }
    return (struct row_form){"G", row.lower, width, false};
}

typedef success row_writer(struct mps_writer *writer, const char *set, int64_t i, struct row row);

static success write_type(struct mps_writer *writer, const char *set, int64_t i, struct row row) {
    (void)set;
    if (row.lower > row.upper)
        return export_refuse_row(
            writer->export, i,
            "has its lower limit above its upper, which MPS cannot say; the other formats can");
    struct row_form form = form_of(row);
    writer->has_ranges |= form.range != 0;
    return put_card(&writer->sink, form.type, row_name(writer, i), NULL, NAN);
}

static success write_side(struct mps_writer *writer, const char *set, int64_t i, struct row row) {
    double side = form_of(row).side;
    return side == 0 || put_card(&writer->sink, "", set, row_name(writer, i), side);
}

static success write_range(struct mps_writer *writer, const char *set, int64_t i, struct row row) {
    struct row_form form = form_of(row);
    TRY(form.range == 0 || put_card(&writer->sink, "", set, row_name(writer, i), form.range));
    if (form.is_exact)
        return OK;
    text_print(&writer->sink.text, "* wedge upper %s %s", row_name(writer, i),
               number_to_text(row.upper).characters);
    return sink_end_line(&writer->sink);
}

static success write_each_row(struct mps_writer *writer, const char *set, row_writer *write) {
    struct row row;
    row_stream_rewind_to(writer->export->rows, NO_COLUMNS);
    for (int64_t i = 0; i < writer->flat.rows; i++)
        TRY(row_stream_next(writer->export->rows, &row) && write(writer, set, i, row));
    return OK;
}

static success mark(struct mps_writer *writer, bool is_integer) {
    if (writer->is_marked == is_integer)
        return OK;
    writer->is_marked = is_integer;
    sink_put(&writer->sink, "    MARKER    'MARKER'                 ");
    return sink_put_line(&writer->sink, is_integer ? "'INTORG'" : "'INTEND'");
}

/* A column exists only if it has an entry, so an unused one gets a cost of 0. */
static success begin_column(void *state, int64_t column, int64_t entry_count) {
    struct mps_writer *writer = state;
    double cost = writer->flat.linear[column];
    return mark(writer, writer->flat.integer[column]) &&
           ((cost == 0 && entry_count > 0) ||
            put_card(&writer->sink, "", column_name(writer, column), writer->spelling.objective,
                     cost));
}

static success write_entry(void *state, int64_t row, int64_t column, double value) {
    struct mps_writer *writer = state;
    return put_card(&writer->sink, "", column_name(writer, column), row_name(writer, row), value);
}

/* Readers differ on the defaults of an integer and under a negative upper bound, so those are
 * spelt out; and in an order that suits the readers for which MI or PL sets both bounds. */
static success write_bounds(struct mps_writer *writer, const char *set, int64_t j) {
    struct sink *sink = &writer->sink;
    const char *name = column_name(writer, j);
    double lower = writer->flat.lower[j], upper = writer->flat.upper[j];
    if (lower == upper)
        return put_card(sink, "FX", set, name, lower);
    if (isinf(lower))
        return isinf(upper)
                   ? put_card(sink, "FR", set, name, NAN)
                   : put_card(sink, "MI", set, name, NAN) && put_card(sink, "UP", set, name, upper);
    TRY(isfinite(upper) || !writer->flat.integer[j] || put_card(sink, "PL", set, name, NAN));
    TRY((lower == 0 && upper > 0) || put_card(sink, "LO", set, name, lower));
    return isinf(upper) || put_card(sink, "UP", set, name, upper);
}

/* Not by put_card, for a default name lasts only until the next is asked for. */
static success write_quadratic(struct mps_writer *writer) {
    const struct entries *q = &writer->flat.quadratic;
    TRY(q->count == 0 || sink_put_line(&writer->sink, "QUADOBJ"));
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        if (entry.column < entry.row)
            continue;
        put_field(&writer->sink, 4, column_name(writer, entry.row));
        put_field(&writer->sink, 14, column_name(writer, entry.column));
        put_field(&writer->sink, 24, "");
        sink_put_number(&writer->sink, entry.value);
        TRY(sink_end_line(&writer->sink));
    }
    return OK;
}

static success write_matrix(struct mps_writer *writer) {
    struct sink *sink = &writer->sink;
    sink_put(sink, "NAME");
    /* Older PuLP cannot read a file without a name. */
    put_field(sink, 14, *writer->spelling.title ? writer->spelling.title : "problem");
    TRY(sink_end_line(sink) &&
        (!writer->flat.maximize || sink_put_line(sink, "OBJSENSE\n    MAX")));
    TRY(sink_put_line(sink, "ROWS") && put_card(sink, "N", writer->spelling.objective, NULL, NAN) &&
        write_each_row(writer, "", write_type));
    return sink_put_line(sink, "COLUMNS") &&
           visit_by_column(writer->export->rows,
                           (struct column_visitor){writer, begin_column, write_entry},
                           writer->export->error) &&
           mark(writer, false);
}

/* Some readers go wrong where a set has the name of a row or a column. */
static success write_sets(struct mps_writer *writer) {
    struct sink *sink = &writer->sink;
    struct spelling *spelling = &writer->spelling;
    const char *sides = spelling_invent(spelling, &spelling->rows, "RHS");
    const char *ranges = spelling_invent(spelling, &spelling->rows, "RNG");
    const char *bounds = spelling_invent(spelling, &spelling->columns, "BND");
    TRY(sides && ranges && bounds && sink_put_line(sink, "RHS"));
    TRY(writer->flat.offset == 0 ||
        put_card(sink, "", sides, spelling->objective, -writer->flat.offset));
    TRY(write_each_row(writer, sides, write_side));
    TRY(!writer->has_ranges ||
        (sink_put_line(sink, "RANGES") && write_each_row(writer, ranges, write_range)));
    TRY(sink_put_line(sink, "BOUNDS"));
    for (int64_t j = 0; j < writer->flat.columns; j++)
        TRY(write_bounds(writer, bounds, j));
    return OK;
}

success mps_write(const struct export *export) {
    struct arena arena = {.error = export->error};
    struct mps_writer writer = {.export = export};
    success ok = sink_open(&writer.sink, export->output) &&
                 export_flatten_wholly(export, "MPS", &writer.flat, &arena) &&
                 spelling_create(&writer.spelling, &alphabet, export) && write_matrix(&writer) &&
                 write_sets(&writer) && write_quadratic(&writer) &&
                 spelling_write_notes(&writer.spelling, export, &writer.sink) &&
                 sink_put_line(&writer.sink, "ENDATA");
    spelling_free(&writer.spelling);
    arena_free(&arena);
    return sink_close(&writer.sink, ok);
}
