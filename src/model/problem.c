#include "model/problem.h"

#include "model/expression/parser.h"

#include <inttypes.h>
#include <stdlib.h>

success problem_set_columns(struct problem *problem, int64_t columns) {
    struct arena *arena = &problem->arena;
    if (columns < 1)
        return FAIL_INPUT(arena->error, "the problem has no variables");
    if (columns > COLUMN_LIMIT)
        return FAIL_INPUT(arena->error, "too large: %" PRId64 " variables, and the limit is %d",
                          columns, COLUMN_LIMIT);
    problem->columns = columns;
    problem->lower = arena_vector(arena, columns);
    problem->upper = arena_vector(arena, columns);
    problem->linear = arena_vector(arena, columns);
    problem->start = arena_vector(arena, columns);
    problem->integer = arena_allocate(arena, columns, sizeof(bool));
    return arena_ok(arena) && problem_set_bounds(problem, NULL, NULL);
}

void problem_free(struct problem *problem) {
    if (problem->row_namer.source)
        problem->row_namer.release(problem->row_namer.source);
    if (problem->callback_source.source)
        problem->callback_source.release(problem->callback_source.source);
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        expression_free(&problem->nonlinear[i].expression);
    free(problem->nonlinear);
    store_free(&problem->own);
    entries_free(&problem->quadratic);
    expression_free(&problem->expression);
    names_free(&problem->column_names);
    arena_free(&problem->arena);
}

success problem_add_nonlinear_row(struct problem *problem, struct nonlinear_row *row) {
    row->lower = limit_value(row->lower);
    row->upper = limit_value(row->upper);
    TRY(array_reserve(&problem->nonlinear, &problem->nonlinear_capacity,
                      problem->nonlinear_count + 1, sizeof *row, problem->arena.error));
    problem->nonlinear[problem->nonlinear_count++] = *row;
    row->expression = (struct expression){0};
    return OK;
}

static success keep_label(struct problem *problem, struct token label, const char **name) {
    if (label.length == 0)
        return OK;
    char *copy = arena_allocate(&problem->arena, label.length + 1, 1);
    TRY(copy);
    *name = memcpy(copy, label.start, (size_t)label.length);
    return OK;
}

success problem_add_expression_row(struct problem *problem, const char *text, const char *place) {
    struct lexer lexer = lexer_start(text, place, problem->arena.error);
    struct variables variables = {&problem->column_names, problem->columns};
    struct parsed_row parsed;
    success ok = parse_row(&lexer, variables, &parsed);
    while (lexer_accept(&lexer, TOKEN_NEWLINE))
        ;
    struct nonlinear_row row = {
        .expression = parsed.expression, .lower = parsed.lower, .upper = parsed.upper};
    ok = ok && (lexer.token.kind == TOKEN_END || lexer_expected(&lexer, "the end of the row")) &&
         keep_label(problem, parsed.label, &row.name) && problem_add_nonlinear_row(problem, &row);
    expression_free(&row.expression);
    return ok;
}

success problem_set_bounds(struct problem *problem, const double *lower, const double *upper) {
    for (int64_t j = 0; j < problem->columns; j++) {
        TRY(!lower || check_limit(lower[j], false, "/lower", j, problem->arena.error));
        TRY(!upper || check_limit(upper[j], true, "/upper", j, problem->arena.error));
    }
    for (int64_t j = 0; j < problem->columns; j++) {
        problem->lower[j] = lower ? limit_value(lower[j]) : -INFINITY;
        problem->upper[j] = upper ? limit_value(upper[j]) : INFINITY;
    }
    return OK;
}

static success set_finite(struct problem *problem, const double *values, const char *name,
                          double *target) {
    for (int64_t j = 0; values && j < problem->columns; j++)
        if (!isfinite(values[j]))
            return FAIL_INPUT(problem->arena.error, "%s[%" PRId64 "] is %s", name, j,
                              number_fault(values[j]));
    for (int64_t j = 0; j < problem->columns; j++)
        target[j] = values ? values[j] : 0;
    return OK;
}

success problem_set_linear(struct problem *problem, const double *linear, double offset) {
    if (!isfinite(offset))
        return FAIL_INPUT(problem->arena.error, "/offset is %s", number_fault(offset));
    TRY(set_finite(problem, linear, "/c", problem->linear));
    problem->offset = offset;
    return OK;
}

success problem_set_start(struct problem *problem, const double *start) {
    TRY(set_finite(problem, start, "/x0", problem->start));
    problem->has_start = start != NULL;
    return OK;
}

success problem_set_column_names(struct problem *problem, const char *const *names) {
    struct names list = {0};
    for (int64_t j = 0; names && j < problem->columns; j++) {
        if (!names_add_distinct(&list, names[j] ? names[j] : "", 'x', j + 1,
                                problem->arena.error)) {
            names_free(&list);
            return FAILED;
        }
    }
    names_free(&problem->column_names);
    problem->column_names = list;
    return OK;
}

success problem_set_expression(struct problem *problem, const char *text) {
    struct expression expression = {0};
    struct variables variables = {&problem->column_names, problem->columns};
    if (text &&
        !parse_whole_expression(text, "/objective", variables, &expression, problem->arena.error)) {
        expression_free(&expression);
        return FAILED;
    }
    expression_free(&problem->expression);
    problem->expression = expression;
    return OK;
}

static success check_quadratic_entries(const struct problem *problem,
                                       const struct entries *entries) {
    for (int64_t k = 0; k < entries->count; k++) {
        struct entry entry = entries->items[k];
        bool inside = entry.row >= 0 && entry.row < problem->columns && entry.column >= 0 &&
                      entry.column < problem->columns;
        if (!inside || !isfinite(entry.value))
            return FAIL_INPUT(problem->arena.error, "/Q[%" PRId64 ", %" PRId64 "] is %s", entry.row,
                              entry.column, inside ? number_fault(entry.value) : "out of range");
    }
    return OK;
}

static success check_mirror(const struct entries *entries, struct entry entry,
                            struct error *error) {
    double mirror = entries_at(entries, entry.column, entry.row);
    double diagonal = sqrt(fabs(entries_at(entries, entry.row, entry.row))) *
                      sqrt(fabs(entries_at(entries, entry.column, entry.column)));
    if (fabs(entry.value - mirror) <= DATA_ROUNDING * fmax(fabs(entry.value), diagonal))
        return OK;
    return FAIL_INPUT(error,
                      "/Q is not symmetric: /Q[%" PRId64 ", %" PRId64 "] is %s but /Q[%" PRId64
                      ", %" PRId64 "] is %s; give both triangles",
                      entry.row, entry.column, number_to_text(entry.value).characters, entry.column,
                      entry.row, number_to_text(mirror).characters);
}

/* Replaces a nearly symmetric Q by (Q + Q')/2, which has the same x'Qx. */
static success symmetrize(struct entries *entries, struct error *error) {
    for (int64_t k = 0; k < entries->count; k++)
        TRY(check_mirror(entries, entries->items[k], error));
    for (int64_t k = entries->count - 1; k >= 0; k--) {
        entries->items[k].value /= 2;
        struct entry half = entries->items[k];
        TRY(entries_add(entries, half.column, half.row, half.value, error));
    }
    entries_merge(entries);
    return OK;
}

success problem_set_quadratic(struct problem *problem, struct entries *entries) {
    TRY(check_quadratic_entries(problem, entries));
    entries_merge(entries);
    TRY(check_quadratic_entries(problem, entries)); /* repeats may add up to infinity */
    TRY(symmetrize(entries, problem->arena.error));
    entries_free(&problem->quadratic);
    problem->quadratic = *entries;
    *entries = (struct entries){0};
    return OK;
}

int64_t problem_integer_count(const struct problem *problem) {
    int64_t count = 0;
    for (int64_t j = 0; j < problem->columns; j++)
        count += problem->integer[j];
    return count;
}

success problem_name_column(const struct problem *problem, int64_t column, struct names *names) {
    const char *name = problem->column_names.count > 0 ? problem->column_names.items[column] : "";
    return names_add_distinct(names, name, 'x', column + 1, problem->arena.error);
}

success problem_name_row(const struct problem *problem, int64_t row, struct names *names) {
    int64_t i = row - problem->rows;
    if (i >= 0 && i < problem->nonlinear_count && problem->nonlinear[i].name)
        return names_add_distinct(names, problem->nonlinear[i].name, 'r', row + 1,
                                  problem->arena.error);
    const struct row_namer *namer = &problem->row_namer;
    struct text name = {.error = problem->arena.error};
    bool named =
        (!namer->source || namer->append(namer->source, row, &name)) && !name.failed &&
        names_add_distinct(names, name.characters ? name.characters : "", 'r', row + 1, name.error);
    text_free(&name);
    return named;
}
