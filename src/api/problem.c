/* The public functions that make and change problems. */
#include "api/handles.h"
#include "core/clock.h"
#include "distributed/validation.h"
#include "io/formats.h"
#include "io/hdf5/hdf5_format.h"
#include "rows/source/source.h"

#include <stdlib.h>
#include <string.h>

static wedge_problem *create_handle(wedge_context *context) {
    wedge_problem *handle = handle_allocate(context, sizeof *handle);
    if (handle)
        *handle = (wedge_problem){.context = context,
                                  .problem = {.arena = {.error = &context->error}},
                                  .description = {.error = &context->error}};
    return handle;
}

/* Ends the call that made a problem, and takes it back if that failed on any rank. */
static wedge_error hand_over(wedge_context *context, success ok, wedge_problem **problem) {
    if (call_end(context, ok) != WEDGE_OK) {
        wedge_problem_free(*problem);
        *problem = NULL;
    }
    return context->error.code;
}

wedge_error wedge_problem_create(wedge_context *context, int64_t columns, wedge_problem **problem) {
    call_begin(context);
    *problem = create_handle(context);
    return hand_over(context, *problem && problem_set_columns(&(*problem)->problem, columns),
                     problem);
}

wedge_error wedge_problem_read(wedge_context *context, const char *path, wedge_problem **problem) {
    struct error *error = call_begin(context);
    double started = clock_seconds();
    *problem = create_handle(context);
    if (!*problem)
        return error->code;
    struct problem *data = &(*problem)->problem;
    struct input input = {path, &context->comm, &context->options, &context->log, data, error};
    data->path = arena_text(&data->arena, path);
    success ok = comm_agree(&context->comm, data->path != NULL) && format_read_problem(&input);
    (*problem)->read_seconds = clock_seconds() - started;
    return hand_over(context, ok, problem);
}

wedge_error wedge_problem_generate(wedge_context *context, const char *family, int64_t rows,
                                   int64_t columns, const char *path) {
    struct error *error = call_begin(context);
    struct instance instance;
    uint64_t seed = (uint64_t)options_number(&context->options, OPTION_SEED);
    success ok =
        comm_agree(&context->comm, instance_create(&instance, family, rows, columns, seed, error));
    if (options_switch(&context->options, OPTION_NO_START))
        instance.start = NULL;
    ok = ok && hdf5_write_instance(&context->comm, &instance, path);
    instance_free(&instance);
    return call_end(context, ok);
}

void wedge_problem_free(wedge_problem *problem) {
    if (!problem)
        return;
    text_free(&problem->description);
    problem_free(&problem->problem);
    free(problem);
}

/* A failed allocation in an earlier call must not stick to this one. */
static struct problem *begin_change(wedge_problem *problem) {
    call_begin(problem->context);
    problem->problem.arena.failed = false;
    return &problem->problem;
}

/* Whatever changes the mathematics makes a complementarity problem an ordinary one. */
static wedge_error end_change(wedge_problem *problem, success ok) {
    wedge_error error = call_end(problem->context, ok);
    if (error == WEDGE_OK)
        problem->problem.is_complementarity = false;
    return error;
}

static wedge_error add_rows(wedge_problem *problem, struct row_block block, bool has_arrays) {
    struct problem *data = begin_change(problem);
    const struct comm *comm = &problem->context->comm;
    int64_t entries = 0;
    bool is_sound = (block.count == 0 || (block.count > 0 && has_arrays)) &&
                    !__builtin_mul_overflow(block.count, data->columns, &entries);
    return end_change(
        problem, comm_agree(comm, is_sound || FAIL(comm->error, WEDGE_ERROR_ARGUMENT,
                                                   "rank %d passed a bad count of rows, or NULL "
                                                   "for their entries",
                                                   comm->rank)) &&
                     distributed_add_block(comm, data, &block));
}

wedge_error wedge_problem_add_dense_rows(wedge_problem *problem, int64_t count,
                                         const double *values, const double *lower,
                                         const double *upper) {
    return add_rows(problem, dense_block(count, values, lower, upper), values != NULL);
}

wedge_error wedge_problem_add_sparse_rows(wedge_problem *problem, int64_t count,
                                          const int64_t *starts, const int32_t *columns,
                                          const double *values, const double *lower,
                                          const double *upper) {
    struct row_block block = csr_block(count, starts, columns, values, lower, upper);
    return add_rows(problem, block, starts && columns && values);
}

wedge_error wedge_problem_add_expression_row(wedge_problem *problem, const char *row) {
    struct problem *data = begin_change(problem);
    return end_change(problem,
                      row ? problem_add_expression_row(data, row, "the row")
                          : FAIL(data->arena.error, WEDGE_ERROR_ARGUMENT, "the row is NULL"));
}

wedge_error wedge_problem_add_callback_row(wedge_problem *problem, wedge_value_function *value,
                                           wedge_hessian_function *hessian, void *user,
                                           double lower, double upper) {
    struct problem *data = begin_change(problem);
    struct error *error = data->arena.error;
    int64_t number = data->rows + data->nonlinear_count;
    struct nonlinear_row row = {.lower = lower, .upper = upper, .callback = {value, hessian, user}};
    success ok = (value || FAIL(error, WEDGE_ERROR_ARGUMENT, "the row's function is NULL")) &&
                 check_limit(lower, false, "/b_lower", number, error) &&
                 check_limit(upper, true, "/b", number, error) &&
                 problem_add_nonlinear_row(data, &row);
    return end_change(problem, ok);
}

wedge_error wedge_problem_set_row_limits(wedge_problem *problem, const double *lower,
                                         const double *upper) {
    store_set_limits(&begin_change(problem)->own, lower, upper);
    return end_change(problem, true);
}

wedge_error wedge_problem_set_bounds(wedge_problem *problem, const double *lower,
                                     const double *upper) {
    return end_change(problem, problem_set_bounds(begin_change(problem), lower, upper));
}

wedge_error wedge_problem_set_integers(wedge_problem *problem, const int32_t *is_integer) {
    struct problem *data = begin_change(problem);
    for (int64_t j = 0; j < data->columns; j++)
        data->integer[j] = is_integer && is_integer[j] != 0;
    return end_change(problem, true);
}

wedge_error wedge_problem_set_linear_objective(wedge_problem *problem, wedge_sense sense,
                                               const double *c, double offset) {
    struct problem *data = begin_change(problem);
    success ok = (sense == WEDGE_MINIMIZE || sense == WEDGE_MAXIMIZE ||
                  FAIL(data->arena.error, WEDGE_ERROR_ARGUMENT, "%d is no sense", (int)sense)) &&
                 problem_set_linear(data, c, offset);
    if (ok)
        data->maximize = sense == WEDGE_MAXIMIZE;
    return end_change(problem, ok);
}

wedge_error wedge_problem_set_quadratic_objective(wedge_problem *problem, int64_t count,
                                                  const int64_t *rows, const int64_t *columns,
                                                  const double *values) {
    struct problem *data = begin_change(problem);
    struct entries entries = {0};
    success ok = true;
    for (int64_t k = 0; ok && rows && columns && values && k < count; k++)
        ok = entries_add(&entries, rows[k], columns[k], values[k], data->arena.error);
    ok = ok && problem_set_quadratic(data, &entries);
    entries_free(&entries);
    return end_change(problem, ok);
}

wedge_error wedge_problem_set_objective_expression(wedge_problem *problem, const char *expression) {
    return end_change(problem, problem_set_expression(begin_change(problem), expression));
}

wedge_error wedge_problem_set_objective_callback(wedge_problem *problem,
                                                 wedge_value_function *value,
                                                 wedge_hessian_function *hessian, void *user) {
    begin_change(problem)->callback = (struct callback){value, hessian, user};
    return end_change(problem, true);
}

wedge_error wedge_problem_set_start(wedge_problem *problem, const double *x) {
    return call_end(problem->context, problem_set_start(begin_change(problem), x));
}

wedge_error wedge_problem_set_column_names(wedge_problem *problem, const char *const *names) {
    return call_end(problem->context, problem_set_column_names(begin_change(problem), names));
}

int64_t wedge_problem_count(const wedge_problem *problem, const char *key) {
    const struct problem *data = &problem->problem;
    struct row_cursor first = {.store = &data->own};
    const struct {
        const char *key;
        int64_t count;
    } counts[] = {{"rows", data->rows},
                  {"columns", data->columns},
                  {"nonlinear_rows", data->nonlinear_count},
                  {"integers", problem_integer_count(data)},
                  {"own_rows", data->own.count},
                  {"first_own_row", store_next(&first) ? first.number : data->rows}};
    for (int64_t i = 0; i < COUNT_OF(counts); i++)
        if (strcmp(key, counts[i].key) == 0)
            return counts[i].count;
    return -1;
}
