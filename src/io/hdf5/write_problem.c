#include "io/hdf5/attribute.h"
#include "io/hdf5/hdf5_format.h"
#include "io/hdf5/write_rows.h"
#include "io/model_file/phrases.h"
#include "model/expression/parser.h"
#include "model/expression/printer.h"
#include "model/sparse.h"

#include <string.h>

/* Generous: the headers of all entries with their alignment, and the heap's share of a string. */
enum { FILE_OVERHEAD = 1 << 17, STRING_OVERHEAD = 64 };

struct hdf5_writer {
    struct arena arena;
    struct problem flat;
    struct row_layout rows;
    struct sparse quadratic;
    struct text objective;
    struct names constraints;
};

/* Multiplying out a sum rounds, and so does adding to a c or Q that is already there. */
static success flattens_exactly(const struct problem *problem, bool *is_exact,
                                struct error *error) {
    const struct expression *expression = &problem->expression;
    struct terms terms = {0};
    *is_exact = expression->count > 0 && problem->offset == 0 && problem->quadratic.count == 0;
    for (int64_t j = 0; j < problem->columns; j++)
        *is_exact &= problem->linear[j] == 0;
    success ok = !*is_exact || expression_terms(expression, (struct term){expression->count - 1, 1},
                                                &terms, error);
    for (int64_t k = 0; k < terms.count; k++)
        for (int64_t root = terms.items[k].root, i = expression->nodes[root].first; i <= root; i++)
            *is_exact &=
                expression->nodes[i].operation != ADD && expression->nodes[i].operation != SUBTRACT;
    terms_free(&terms);
    return ok;
}

/* Expressions are in x1, x2, ... unless one of those is the name of another column. */
static bool needs_names(const struct problem *problem) {
    for (int64_t j = 0; j < problem->column_names.count; j++) {
        int64_t number = highest_numbered_variable(problem->column_names.items[j]);
        if (number > 0 && number != j + 1)
            return true;
    }
    return false;
}

static success print_expressions(struct hdf5_writer *writer) {
    const struct problem *flat = &writer->flat;
    struct names columns = {0}, labels = {0};
    struct text line = {.error = writer->arena.error};
    bool has_any = flat->expression.count > 0 || flat->nonlinear_count > 0;
    success ok = (!has_any || !needs_names(flat) || phrase_column_names(flat, &columns)) &&
                 (flat->expression.count == 0 ||
                  expression_print(&flat->expression, columns.items, &writer->objective));
    for (int64_t k = 0; ok && k < flat->nonlinear_count; k++) {
        line.length = 0;
        ok = phrase_nonlinear_row(&line, flat, k, columns.items, &labels) &&
             names_add(&writer->constraints, line.characters, line.length, line.error);
    }
    text_free(&line);
    names_free(&columns);
    names_free(&labels);
    return ok;
}

static double string_bytes(const struct names *strings) {
    double bytes = 0;
    for (int64_t k = 0; k < strings->count; k++)
        bytes += (double)strlen(strings->items[k]) + STRING_OVERHEAD;
    return bytes;
}

static success prepare(struct hdf5_writer *writer, const struct export *export) {
    struct problem *flat = &writer->flat;
    bool is_exact = false;
    *flat = *export->problem;
    TRY(flattens_exactly(flat, &is_exact, export->error) &&
        (!is_exact || export_flatten(export, flat, &writer->arena)));
    TRY(sparse_from_entries(&writer->quadratic, flat->columns, flat->columns, &flat->quadratic,
                            &writer->arena) &&
        print_expressions(writer) && rows_measure(export, &writer->rows));
    double bytes = FILE_OVERHEAD + rows_bytes(flat, &writer->rows) + 41 * (double)flat->columns +
                   12 * (double)flat->quadratic.count + (double)writer->objective.length +
                   string_bytes(&flat->column_names) + string_bytes(&writer->constraints);
    return layout_check_room(export->output, bytes);
}

static success write_quadratic(struct file *file, const struct sparse *q) {
    int64_t count = sparse_count(q);
    return count == 0 || (layout_sparse_group(file, "/Q", q->lines, q->width) &&
                          dataset_write_vector(file, "/Q/data", count, q->values) &&
                          dataset_write_whole(file, dataset_describe("/Q/indices", count, 0),
                                              H5T_NATIVE_INT32, q->indices) &&
                          dataset_write_whole(file, dataset_describe("/Q/indptr", q->lines + 1, 0),
                                              H5T_NATIVE_INT64, q->starts));
}

static success write_optimization(struct file *file, const struct hdf5_writer *writer) {
    const struct problem *flat = &writer->flat;
    int64_t n = flat->columns;
    struct dataset offset = dataset_describe("/offset", 1, 0);
    offset.dimensions = 0;
    return dataset_write_vector(file, "/c", n, flat->linear) &&
           dataset_write_vector(file, "/lower", n, flat->lower) &&
           dataset_write_vector(file, "/upper", n, flat->upper) &&
           (flat->offset == 0 ||
            dataset_write_whole(file, offset, H5T_NATIVE_DOUBLE, &flat->offset)) &&
           write_quadratic(file, &writer->quadratic) &&
           (problem_integer_count(flat) == 0 ||
            dataset_write_whole(file, dataset_describe("/integer", n, 0), H5T_NATIVE_HBOOL,
                                flat->integer)) &&
           (writer->objective.length == 0 ||
            layout_write_text(file, "/objective", writer->objective.characters)) &&
           (writer->constraints.count == 0 ||
            layout_write_texts(file, "/constraints", writer->constraints.count,
                               writer->constraints.items));
}

static success lay_out(struct hdf5_writer *writer, const struct output *output) {
    const struct problem *flat = &writer->flat;
    int64_t n = flat->columns;
    struct file file;
    file_enter(&file, output->error);
    success ok =
        layout_create(&file, output, flat->maximize) &&
        (!flat->title || attribute_write_text(&file, file.id, "problem_name", flat->title)) &&
        (!flat->objective_name ||
         attribute_write_text(&file, file.id, "objective_name", flat->objective_name)) &&
        (flat->is_complementarity ? dataset_write_vector(&file, "/q", n, flat->linear)
                                  : write_optimization(&file, writer)) &&
        (!flat->has_start || dataset_write_vector(&file, "/x0", n, flat->start)) &&
        (flat->column_names.count == 0 ||
         layout_write_texts(&file, "/column_names", n, flat->column_names.items)) &&
        rows_reserve(&file, flat, &writer->rows);
    return file_leave_written(&file, ok, output->path);
}

success hdf5_write_problem(const struct export *export) {
    struct hdf5_writer writer = {.arena = {.error = export->error},
                                 .objective = {.error = export->error}};
    success ok = prepare(&writer, export) && lay_out(&writer, export->output) &&
                 rows_write(export, &writer.rows);
    text_free(&writer.objective);
    names_free(&writer.constraints);
    arena_free(&writer.arena);
    return ok;
}
