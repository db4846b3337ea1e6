/* The public functions on solutions. */
#include "api/handles.h"
#include "core/clock.h"
#include "distributed/broadcast.h"
#include "driver/naming.h"
#include "io/formats.h"
#include "io/hdf5/hdf5_format.h"
#include "io/json.h"
#include "io/range_lines.h"

#include <stdlib.h>
#include <string.h>

wedge_solution *solution_handle_create(wedge_context *context) {
    wedge_solution *handle = handle_allocate(context, sizeof *handle);
    if (handle)
        *handle =
            (wedge_solution){context, solution_empty(&context->error), {.error = &context->error}};
    return handle;
}

void wedge_solution_free(wedge_solution *solution) {
    if (!solution)
        return;
    text_free(&solution->json);
    solution_free(&solution->solution);
    free(solution);
}

wedge_error wedge_solution_read(wedge_context *context, const char *path,
                                wedge_solution **solution) {
    struct error *error = call_begin(context);
    const struct comm *comm = &context->comm;
    *solution = solution_handle_create(context);
    success ok = *solution &&
                 comm_agree(comm, comm->rank != 0 ||
                                      hdf5_read_solution(path, &(*solution)->solution, error)) &&
                 broadcast_solution(comm, &(*solution)->solution);
    if (call_end(context, ok) != WEDGE_OK) {
        wedge_solution_free(*solution);
        *solution = NULL;
    }
    return error->code;
}

wedge_error wedge_solution_write(wedge_solution *solution, const char *path) {
    wedge_context *context = solution->context;
    struct error *error = call_begin(context);
    struct solution *data = &solution->solution;
    struct problem nameless = {.arena = {.error = error}};
    double started = clock_seconds();
    success ok = (data->column_names.count > 0 || name_solution(&nameless, data)) &&
                 (context->comm.rank != 0 || format_write_solution(data, path, error));
    data->summary.write_seconds += clock_seconds() - started;
    return call_end(context, ok);
}

wedge_error wedge_solution_check_path(wedge_context *context, const char *path) {
    struct error *error = call_begin(context);
    return call_end(context, context->comm.rank != 0 || format_check_solution_path(path, error));
}

wedge_status wedge_solution_status(const wedge_solution *solution) {
    return solution->solution.summary.status;
}

double wedge_solution_number(const wedge_solution *solution, const char *key) {
    const struct field *field = summary_find(key);
    return field ? summary_number(&solution->solution.summary, field) : NAN;
}

const char *wedge_solution_text(const wedge_solution *solution, const char *key) {
    const struct field *field = summary_find(key);
    return field ? summary_text(&solution->solution.summary, field) : NULL;
}

const double *wedge_solution_vector(const wedge_solution *solution, const char *key) {
    const struct solution *data = &solution->solution;
    if (strcmp(key, "x") == 0 && data->has_point)
        return data->x;
    if (strcmp(key, "z") == 0 && data->has_multipliers)
        return data->z;
    return strcmp(key, "ray") == 0 && data->has_ray ? data->ray : NULL;
}

int64_t wedge_solution_binding_rows(const wedge_solution *solution, const int64_t **rows,
                                    const double **multipliers) {
    if (rows)
        *rows = solution->solution.binding_rows;
    if (multipliers)
        *multipliers = solution->solution.multipliers;
    return solution->solution.binding_count;
}

static const char *name_at(const struct names *names, int64_t position) {
    return position >= 0 && position < names->count ? names->items[position] : NULL;
}

const char *wedge_solution_column_name(const wedge_solution *solution, int64_t column) {
    return name_at(&solution->solution.column_names, column);
}

const char *wedge_solution_binding_name(const wedge_solution *solution, int64_t position) {
    return name_at(&solution->solution.binding_names, position);
}

int64_t wedge_solution_range(const wedge_solution *solution, const char *key, int64_t position,
                             const char **name, double *value, double *multiplier,
                             double range[3]) {
    static const char *const keys[] = {
        [COST_RANGES] = "cost", [LIMIT_RANGES] = "limit", [BOUND_RANGES] = "bound"};
    enum range_table table = COST_RANGES;
    while (table < RANGE_TABLES && strcmp(key, keys[table]) != 0)
        table++;
    if (table == RANGE_TABLES || position < 0 ||
        position >= range_line_count(&solution->solution, table))
        return -1;
    struct range_line line = range_line_at(&solution->solution, table, position);
    if (name)
        *name = line.name;
    if (value)
        *value = line.value;
    if (multiplier)
        *multiplier = line.multiplier;
    if (range) {
        range[0] = line.range.given;
        range[1] = line.range.least;
        range[2] = line.range.most;
    }
    return line.index;
}

void wedge_solution_set_seconds(wedge_solution *solution, double read, double solve, double write) {
    struct summary *summary = &solution->solution.summary;
    summary->read_seconds = read;
    summary->solve_seconds = solve;
    summary->write_seconds = write;
}

wedge_error wedge_solution_json(wedge_solution *solution, const char **json) {
    struct error *error = call_begin(solution->context);
    text_free(&solution->json);
    success ok = json_encode_summary(&solution->solution.summary, &solution->json);
    *json = ok ? solution->json.characters : NULL;
    return error->code;
}
