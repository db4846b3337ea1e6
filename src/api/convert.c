/* The public function that writes a problem. Rank 0 writes, and the others pass it their rows. */
#include "analysis/dual_problem.h"
#include "api/handles.h"
#include "distributed/validation.h"
#include "io/formats.h"

static success check_no_callbacks(const struct export *export) {
    static const char why[] = "is a callback, or uses an operation that wedge cannot write";
    const struct problem *problem = export->problem;
    for (int64_t k = 0; k < problem->nonlinear_count; k++)
        if (problem->nonlinear[k].callback.value)
            return export_refuse_row(export, problem->rows + k, why);
    return !problem->callback.value || EXPORT_FAIL(export, "the objective %s", why);
}

static success write_dual(struct export export) {
    struct problem dual;
    struct row_stream rows = {.problem = &dual, .rows = {.error = export.error}};
    success ok = dual_problem_create(&export, &dual);
    export.problem = &dual;
    export.rows = &rows;
    export.is_dense = false;
    ok = ok && format_write_problem(&export);
    row_set_free(&rows.rows);
    problem_free(&dual);
    return ok;
}

static success write_file(struct export export, const struct options *options, const char *path) {
    struct arena arena = {.error = export.error};
    struct problem view = *export.problem;
    struct output output;
    TRY(format_check_problem_path(path, export.error) && output_open(&output, path, export.error));
    if (options_switch(options, OPTION_RELAX))
        view.integer = arena_allocate(&arena, view.columns, sizeof *view.integer);
    export.problem = &view;
    export.output = &output;
    success ok =
        arena_ok(&arena) && check_no_callbacks(&export) &&
        (options_switch(options, OPTION_DUAL) ? write_dual(export) : format_write_problem(&export));
    arena_free(&arena);
    return output_finish(&output, ok);
}

/* Collective. Reading leaves the rows' numbers unchecked. */
static success validate_rows(const struct comm *comm, const struct problem *problem,
                             bool *is_dense) {
    struct limit_counts limits;
    bool has_sparse = problem->own.has_sparse;
    success ok = validate_limits(comm, problem, &limits) && validate_coefficients(comm, problem) &&
                 comm_any(comm, &has_sparse);
    *is_dense = !has_sparse;
    if (!ok)
        error_locate(comm->error, problem->path);
    return ok;
}

wedge_error wedge_problem_write(wedge_problem *problem, const char *path) {
    wedge_context *context = problem->context;
    const struct comm *comm = &context->comm;
    struct row_stream rows = {comm, &problem->problem, .rows = {.error = comm->error}};
    struct export export = {.problem = &problem->problem,
                            .rows = &rows,
                            .log = &context->log,
                            .error = call_begin(context)};
    success ok = validate_rows(comm, export.problem, &export.is_dense);
    if (ok) {
        ok = comm->rank != 0 || write_file(export, &context->options, path);
        ok &= row_stream_serve(&rows);
    }
    row_set_free(&rows.rows);
    return call_end(context, ok);
}
