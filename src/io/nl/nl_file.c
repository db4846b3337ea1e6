/* Every rank reads the whole file, and keeps its share of the linear rows. */
#include "io/nl/nl_file.h"

#include "distributed/validation.h"
#include "io/nl/evaluator.h"
#include "io/nl/graph.h"
#include "io/nl/labels.h"
#include "io/nl/screen.h"
#include "io/nl/source.h"
#include "model/expression/polynomial.h"
#include "model/sparse.h"
#include "rows/source/source.h"

/* Defined variables are written out wherever they are used, up to this many nodes in one function
 * and in all. Past that, the library evaluates the function. */
static const double most_borrowed = 1e5, most_borrowed_in_all = 1e7;

struct nl_reader {
    const struct input *input;
    struct problem *problem;
    struct arena arena;
    struct nl_source source;
    struct screening screening;
    ASL *asl, *evaluator;
    double borrowed;
    struct entries cells; /* of all linear rows */
    int64_t linear_count;
    double *lower, *upper;
};

/* The callback alone, or constant + linear + expression. */
struct nl_function {
    struct callback callback;
    struct polynomial affine;
    struct expression expression;
};

static success check_constants(const struct nl_reader *reader, int index,
                               const struct nl_function *function) {
    bool finite = isfinite(function->affine.constant);
    for (int64_t k = 0; k < function->affine.linear.count; k++)
        finite &= isfinite(function->affine.linear.items[k].value) != 0;
    for (int64_t k = 0; k < function->expression.count; k++)
        finite &= isfinite(function->expression.nodes[k].constant) != 0;
    bool is_row = index != objective_function(reader->asl);
    return finite || FAIL_INPUT(reader->input->error,
                                "segment %c%d: a constant part is undefined or overflows",
                                is_row ? 'C' : 'O', is_row ? index : 0);
}

static success read_function(struct nl_reader *reader, int index, struct nl_function *function) {
    const struct outline *outline = &reader->screening.functions[index];
    struct error *error = reader->input->error;
    if (outline->is_foreign || outline->depth > NL_NESTING_LIMIT ||
        outline->borrowed_nodes > fmin(most_borrowed, most_borrowed_in_all - reader->borrowed)) {
        if (!reader->evaluator)
            reader->evaluator = evaluator_open(reader->source.path, reader->problem);
        return reader->evaluator &&
               evaluator_callback(reader->evaluator, index, &function->callback,
                                  &reader->problem->arena);
    }
    reader->borrowed += outline->borrowed_nodes;
    struct expression *expression = &function->expression;
    TRY(graph_expression((ASL_fg *)reader->asl, index, expression, error) &&
        graph_linear_part((ASL_fg *)reader->asl, index, &function->affine.linear, error));
    if (expression->nodes[expression->count - 1].degree <= 1) {
        TRY(polynomial_add(&function->affine, expression, 1, error));
        expression_free(expression);
    }
    return check_constants(reader, index, function);
}

static void function_free(struct nl_function *function) {
    polynomial_free(&function->affine);
    expression_free(&function->expression);
}

static success keep_objective(struct nl_reader *reader, struct nl_function *function) {
    ASL *asl = reader->asl;
    struct problem *problem = reader->problem;
    TRY(read_function(reader, objective_function(asl), function));
    problem->maximize = objtype[0] != 0;
    problem->callback = function->callback;
    problem->offset = function->affine.constant;
    for (int64_t k = 0; k < function->affine.linear.count; k++)
        problem->linear[function->affine.linear.items[k].column] +=
            function->affine.linear.items[k].value;
    problem->expression = function->expression;
    function->expression = (struct expression){0};
    return OK;
}

static success keep_row(struct nl_reader *reader, int index, struct nl_function *function,
                        struct row_place *place) {
    ASL *asl = reader->asl;
    struct error *error = reader->input->error;
    const struct entries *linear = &function->affine.linear;
    TRY(read_function(reader, index, function));
    if (function->callback.value || function->expression.count > 0) {
        *place = (struct row_place){(int32_t)reader->problem->nonlinear_count, true};
        TRY(graph_add_linear(&function->expression, linear, error));
        struct nonlinear_row row = {.expression = function->expression,
                                    .lower = LUrhs[index],
                                    .upper = Urhsx[index],
                                    .callback = function->callback};
        TRY(problem_add_nonlinear_row(reader->problem, &row));
        function->expression = row.expression;
        return OK;
    }
    int64_t row = reader->linear_count++;
    *place = (struct row_place){(int32_t)row, false};
    reader->lower[row] = limit_value(LUrhs[index]) - function->affine.constant;
    reader->upper[row] = limit_value(Urhsx[index]) - function->affine.constant;
    for (int64_t k = 0; k < linear->count; k++)
        TRY(entries_add(&reader->cells, row, linear->items[k].column, linear->items[k].value,
                        error));
    return OK;
}

static success keep_functions(struct nl_reader *reader) {
    ASL *asl = reader->asl;
    struct arena *arena = &reader->problem->arena;
    struct nl_origin *origin = arena_allocate(arena, 1, sizeof *origin);
    struct row_place *places = arena_allocate(arena, n_con, sizeof *places);
    reader->lower = arena_vector(arena, n_con);
    reader->upper = arena_vector(arena, n_con);
    TRY(arena_ok(arena));
    *origin =
        (struct nl_origin){.bound_tolerance = ampl_vbtol, .row_count = n_con, .places = places};
    for (int k = 0; k < MOST_NL_OPTIONS; k++)
        origin->options[k] = ampl_options[k];
    reader->problem->nl_origin = origin;
    success ok = OK;
    for (int index = 0; ok && index < n_con + (n_obj > 0); index++) {
        struct nl_function function = {0};
        ok = index < n_con ? keep_row(reader, index, &function, &places[index])
                           : keep_objective(reader, &function);
        function_free(&function);
    }
    return ok;
}

/* The variables come in groups, each with its integers last: those nonlinear in rows and objectives
 * both, in rows only, in objectives only, and the linear ones. */
static success keep_variables(const struct nl_reader *reader) {
    ASL *asl = reader->asl;
    struct problem *problem = reader->problem;
    const int ends[] = {nlvb, nlvc, nlvo, n_var}, counts[] = {nlvbi, nlvci, nlvoi, nbv + niv};
    TRY(problem_set_columns(problem, n_var));
    for (int group = 0; group < COUNT_OF(ends); group++)
        for (int j = ends[group] - counts[group]; j < ends[group]; j++)
            problem->integer[j] = true;
    return problem_set_bounds(problem, LUv, Uvx) && problem_set_start(problem, X0);
}

static success keep_share(const struct nl_reader *reader, struct row_block *block) {
    struct range share = comm_own_range(reader->input->comm, reader->linear_count);
    struct entries own = {.items = reader->cells.items};
    for (int64_t k = 0; k < reader->cells.count; k++) {
        struct entry cell = reader->cells.items[k];
        cell.row -= share.first;
        if (cell.row >= 0 && cell.row < share.count)
            own.items[own.count++] = cell;
    }
    struct sparse rows;
    TRY(sparse_from_entries(&rows, share.count, reader->problem->columns, &own,
                            &reader->problem->arena));
    *block = csr_block(share.count, rows.starts, rows.indices, rows.values,
                       reader->lower + share.first, reader->upper + share.first);
    return OK;
}

static void remark(const struct nl_reader *reader) {
    const struct input *input = reader->input;
    if (reader->asl->i.n_obj_ > 1)
        log_line(input->log, WEDGE_NOTE, "%s: the first of its %d objectives is used", input->path,
                 reader->asl->i.n_obj_);
    if (reader->screening.is_rough)
        log_line(input->log, WEDGE_NOTE,
                 "%s: it has functions that are not smooth, such as abs, max or if; a solve may "
                 "fail at their kinks",
                 input->path);
}

static success read_problem(struct nl_reader *reader, struct row_block *block) {
    const struct input *input = reader->input;
    FILE *file = NULL;
    TRY(source_open(&reader->source, input));
    bool is_open =
        library_open(&reader->asl, ASL_read_fg, reader->source.path, &file, input->error);
    if (is_open &&
        !screen_body(reader->asl, file, input->path, &reader->screening, &reader->arena)) {
        fclose(file);
        return FAILED;
    }
    if (!(is_open && library_read(reader->asl, file, input->error) && keep_variables(reader) &&
          keep_functions(reader) && keep_share(reader, block))) {
        error_locate(input->error, input->path);
        return FAILED;
    }
    remark(reader);
    return labels_read(input, reader->asl->i.n_obj_);
}

success nl_file_read(const struct input *input) {
    struct nl_reader reader = {
        .input = input, .problem = input->problem, .arena = {.error = input->error}};
    struct row_block block = {0};
    success ok = read_problem(&reader, &block);
    ASL_free(&reader.asl);
    source_close(&reader.source);
    entries_free(&reader.cells);
    arena_free(&reader.arena);
    return comm_agree(input->comm, ok) &&
           distributed_add_block(input->comm, input->problem, &block);
}
