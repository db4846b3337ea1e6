#include "model/solution.h"

#include "core/ranking.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIELD(key, kind, member)                                                                   \
    { key, kind, offsetof(struct summary, member), sizeof((struct summary *)0)->member }

static const struct field fields[] = {
    FIELD("status", FIELD_STATUS, status),
    FIELD("scope", FIELD_TEXT, scope),
    FIELD("reason", FIELD_TEXT, reason),
    FIELD("feasible", FIELD_FLAG, feasible),
    FIELD("objective", FIELD_NUMBER, objective),
    FIELD("bound", FIELD_NUMBER, bound),
    FIELD("residuals.primal", FIELD_NUMBER, primal),
    FIELD("residuals.dual", FIELD_NUMBER, dual),
    FIELD("residuals.complementarity", FIELD_NUMBER, complementarity),
    FIELD("method", FIELD_TEXT, method),
    FIELD("linear_algebra", FIELD_TEXT, linear_algebra),
    FIELD("rows", FIELD_COUNT, rows),
    FIELD("columns", FIELD_COUNT, columns),
    FIELD("ranks", FIELD_COUNT, ranks),
    FIELD("sweeps", FIELD_COUNT, sweeps),
    FIELD("cycles", FIELD_COUNT, cycles),
    FIELD("steps", FIELD_COUNT, steps),
    FIELD("nodes", FIELD_COUNT, nodes),
    FIELD("evaluations", FIELD_COUNT, evaluations),
    FIELD("seconds.read", FIELD_NUMBER, read_seconds),
    FIELD("seconds.solve", FIELD_NUMBER, solve_seconds),
    FIELD("seconds.write", FIELD_NUMBER, write_seconds),
};

const struct field *summary_field(int64_t index) {
    return index < COUNT_OF(fields) ? &fields[index] : NULL;
}

const struct field *summary_find(const char *key) {
    for (int64_t i = 0; i < COUNT_OF(fields); i++)
        if (strcmp(key, fields[i].key) == 0)
            return &fields[i];
    return NULL;
}

const char *status_name(int64_t status) {
    static const char *const names[] = {"optimal", "infeasible", "unbounded", "stopped", "failed"};
    return status < COUNT_OF(names) ? names[status] : NULL;
}

double summary_number(const struct summary *summary, const struct field *field) {
    const void *member = (const char *)summary + field->offset;
    switch (field->kind) {
    case FIELD_FLAG:
        return *(const bool *)member;
    case FIELD_COUNT:
        return (double)*(const int64_t *)member;
    case FIELD_NUMBER:
        return isfinite(*(const double *)member) ? *(const double *)member + 0.0 : NAN;
    default:
        return NAN;
    }
}

const char *summary_text(const struct summary *summary, const struct field *field) {
    if (field->kind == FIELD_STATUS)
        return status_name(summary->status);
    return field->kind == FIELD_TEXT ? (const char *)summary + field->offset : NULL;
}

void summary_set_number(struct summary *summary, const struct field *field, double value) {
    void *member = (char *)summary + field->offset;
    if (field->kind == FIELD_FLAG)
        *(bool *)member = value > 0;
    else if (field->kind == FIELD_COUNT)
        *(int64_t *)member = fabs(value) < 0x1p62 ? (int64_t)value : 0;
    else if (field->kind == FIELD_NUMBER)
        *(double *)member = value;
}

/* Cuts the text where it stops being UTF-8, as it may where it was shortened to fit. */
static void keep_whole_characters(char *text) {
    while (*text && utf8_length(text) > 0)
        text += utf8_length(text);
    *text = '\0';
}

bool summary_set_text(struct summary *summary, const struct field *field, const char *text) {
    if (field->kind == FIELD_TEXT) {
        snprintf((char *)summary + field->offset, field->size, "%s", text);
        keep_whole_characters((char *)summary + field->offset);
        return true;
    }
    int64_t status = find_word(text, status_name);
    summary->status = status >= 0 ? (wedge_status)status : WEDGE_FAILED;
    return status >= 0;
}

struct solution solution_empty(struct error *error) {
    return (struct solution){.arena = {.error = error},
                             .summary = {.status = WEDGE_FAILED,
                                         .scope = "local",
                                         .objective = NAN,
                                         .bound = NAN,
                                         .primal = NAN,
                                         .dual = NAN,
                                         .complementarity = NAN}};
}

success solution_set_columns(struct solution *solution, int64_t columns) {
    solution->summary.columns = columns;
    solution->x = arena_vector(&solution->arena, columns);
    solution->z = arena_vector(&solution->arena, columns);
    solution->ray = arena_vector(&solution->arena, columns);
    return arena_ok(&solution->arena);
}

success solution_reserve_binding(struct solution *solution, int64_t count) {
    solution->binding_rows = arena_allocate(&solution->arena, count, sizeof(int64_t));
    solution->multipliers = arena_vector(&solution->arena, count);
    solution->activities = arena_vector(&solution->arena, count);
    return arena_ok(&solution->arena);
}

success solution_reserve_ranges(struct solution *solution, int64_t rows) {
    struct arena *arena = &solution->arena;
    int64_t n = solution->summary.columns;
    solution->ranges =
        (struct ranges){.costs = arena_allocate(arena, n, sizeof(struct stable_range)),
                        .bounds = arena_allocate(arena, n, sizeof(struct stable_range)),
                        .row_count = rows,
                        .rows = arena_allocate(arena, rows, sizeof(int64_t)),
                        .limits = arena_allocate(arena, rows, sizeof(struct stable_range)),
                        .activities = arena_vector(arena, rows)};
    return arena_ok(arena);
}

int64_t position_of_row(int64_t row, const int64_t *rows, int64_t count) {
    const int64_t *found =
        count > 0 ? bsearch(&row, rows, (size_t)count, sizeof row, compare_counts) : NULL;
    return found ? found - rows : -1;
}

double solution_multiplier(const struct solution *solution, int64_t row) {
    int64_t position = position_of_row(row, solution->binding_rows, solution->binding_count);
    return position >= 0 ? solution->multipliers[position] : 0;
}

success solution_set_binding(struct solution *solution, struct entries *multipliers) {
    entries_merge(multipliers);
    TRY(solution_reserve_binding(solution, multipliers->count));
    for (int64_t k = 0; k < multipliers->count; k++) {
        solution->binding_rows[k] = multipliers->items[k].row;
        solution->multipliers[k] = multipliers->items[k].value;
    }
    solution->binding_count = multipliers->count;
    solution->has_multipliers = true;
    return OK;
}

void solution_conclude(struct solution *solution, wedge_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(solution->summary.reason, REASON_SIZE, format, arguments);
    va_end(arguments);
    keep_whole_characters(solution->summary.reason);
    solution->summary.status = status;
}

void solution_free(struct solution *solution) {
    names_free(&solution->column_names);
    names_free(&solution->binding_names);
    names_free(&solution->ranges.row_names);
    arena_free(&solution->arena);
}
