/* Variables are numbered as they first appear, so the bounds come first and list them all. */
#include "io/model_file/model_file.h"

#include "io/model_file/phrases.h"
#include "io/model_file/whole_text.h"
#include "io/text/sink.h"
#include "model/expression/printer.h"

enum { LINE_WIDTH = 80 };

struct model_writer {
    const struct export *export;
    const struct problem *problem;
    struct sink sink;
    struct names columns, labels;
    bool has_term; /* the sum that is being written has */
};

static success check_size(const struct model_writer *writer) {
    return whole_text_check_size(writer->export->output->path,
                                 writer->sink.written + writer->sink.text.length,
                                 WEDGE_ERROR_UNSUPPORTED, writer->export->error);
}

static success end_line(struct model_writer *writer) {
    writer->has_term = false;
    return sink_end_line(&writer->sink) && check_size(writer);
}

/* A statement goes on to the next line only after an operator. */
static success put_sign(struct model_writer *writer, bool is_negative) {
    struct sink *sink = &writer->sink;
    bool is_first = !writer->has_term;
    writer->has_term = true;
    sink_put(sink, is_first ? (is_negative ? "-" : "") : (is_negative ? " -" : " +"));
    bool wraps = !is_first && sink_column(sink) >= LINE_WIDTH;
    TRY(!wraps || sink_end_line(sink));
    sink_put(sink, wraps ? "    " : is_first ? "" : " ");
    return OK;
}

static success put_term(struct model_writer *writer, double value, int64_t column) {
    TRY(put_sign(writer, value < 0));
    if (fabs(value) != 1) {
        sink_put_number(&writer->sink, fabs(value));
        sink_put(&writer->sink, "*");
    }
    sink_put(&writer->sink, writer->columns.items[column]);
    return OK;
}

static success write_title(struct model_writer *writer) {
    const char *title = writer->problem->title;
    struct names clean = {0};
    success ok =
        !title || !*title || names_add_distinct(&clean, title, 'p', 0, writer->export->error);
    if (clean.count > 0)
        text_print(&writer->sink.text, MODEL_TITLE_LEAD "%s\n", clean.items[0]);
    names_free(&clean);
    return ok;
}

static success write_bounds(struct model_writer *writer) {
    struct sink *sink = &writer->sink;
    TRY(sink_put_line(sink, "bounds"));
    for (int64_t j = 0; j < writer->problem->columns; j++) {
        double lower = writer->problem->lower[j], upper = writer->problem->upper[j];
        sink_put(sink, "  ");
        phrase_row_opening(&sink->text, NULL, lower, upper);
        sink_put(sink, writer->columns.items[j]);
        if (isinf(lower) && isinf(upper))
            sink_put(sink, " free");
        else
            phrase_row_closing(&sink->text, lower, upper);
        TRY(end_line(writer));
    }
    return OK;
}

static success put_quadratic(struct model_writer *writer) {
    const struct entries *q = &writer->problem->quadratic;
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        bool is_square = entry.row == entry.column;
        if (entry.column < entry.row)
            continue;
        TRY(put_term(writer, is_square ? entry.value / 2 : entry.value, entry.row));
        sink_put(&writer->sink, is_square ? "^" : "*");
        sink_put(&writer->sink, is_square ? "2" : writer->columns.items[entry.column]);
    }
    return OK;
}

static success put_objective_name(struct model_writer *writer) {
    const char *name = writer->problem->objective_name;
    struct names clean = {0};
    success ok = !name || !*name || names_add_distinct(&clean, name, 'r', 0, writer->export->error);
    phrase_row_opening(&writer->sink.text, clean.count > 0 ? clean.items[0] : NULL, -INFINITY,
                       INFINITY);
    names_free(&clean);
    return ok;
}

static success write_objective(struct model_writer *writer) {
    const struct problem *problem = writer->problem;
    sink_put(&writer->sink, problem->maximize ? "maximize " : "minimize ");
    TRY(put_objective_name(writer));
    for (int64_t j = 0; j < problem->columns; j++)
        TRY(problem->linear[j] == 0 || put_term(writer, problem->linear[j], j));
    TRY(put_quadratic(writer));
    if (problem->offset != 0) {
        TRY(put_sign(writer, problem->offset < 0));
        sink_put_number(&writer->sink, fabs(problem->offset));
    }
    if (problem->expression.count > 0 || !writer->has_term)
        TRY(put_sign(writer, false) &&
            expression_print(&problem->expression, writer->columns.items, &writer->sink.text));
    return end_line(writer);
}

static success write_row(struct model_writer *writer, int64_t i) {
    struct row row;
    const char *label = NULL;
    TRY(row_stream_next(writer->export->rows, &row) &&
        phrase_label(writer->problem, i, &writer->labels, &label));
    phrase_row_opening(&writer->sink.text, label, row.lower, row.upper);
    TRY(row.count > 0 || put_term(writer, 0, 0));
    for (int64_t k = 0; k < row.count; k++)
        TRY(put_term(writer, row.values[k], row.columns[k]));
    phrase_row_closing(&writer->sink.text, row.lower, row.upper);
    return OK;
}

static success write_rows(struct model_writer *writer) {
    const struct problem *problem = writer->problem;
    TRY(sink_put_line(&writer->sink, "subject to"));
    row_stream_rewind(writer->export->rows);
    for (int64_t i = 0; i < problem->rows + problem->nonlinear_count; i++) {
        sink_put(&writer->sink, "  ");
        TRY(i < problem->rows ? write_row(writer, i)
                              : phrase_nonlinear_row(&writer->sink.text, problem, i - problem->rows,
                                                     writer->columns.items, &writer->labels));
        TRY(end_line(writer));
    }
    return OK;
}

static success write_integers_and_start(struct model_writer *writer) {
    const struct problem *problem = writer->problem;
    struct sink *sink = &writer->sink;
    TRY(problem_integer_count(problem) == 0 || sink_put_line(sink, "integer"));
    for (int64_t j = 0; j < problem->columns; j++)
        if (problem->integer[j]) {
            text_print(&sink->text, "  %s", writer->columns.items[j]);
            TRY(end_line(writer));
        }
    TRY(!problem->has_start || sink_put_line(sink, "start"));
    for (int64_t j = 0; problem->has_start && j < problem->columns; j++) {
        text_print(&sink->text, "  %s = %s", writer->columns.items[j],
                   number_to_text(problem->start[j]).characters);
        TRY(end_line(writer));
    }
    return check_size(writer);
}

success model_file_write(const struct export *export) {
    struct model_writer writer = {.export = export, .problem = export->problem};
    success ok = sink_open(&writer.sink, export->output) &&
                 phrase_column_names(writer.problem, &writer.columns) && write_title(&writer) &&
                 write_bounds(&writer) && write_objective(&writer) && write_rows(&writer) &&
                 write_integers_and_start(&writer);
    names_free(&writer.columns);
    names_free(&writer.labels);
    return sink_close(&writer.sink, ok);
}
