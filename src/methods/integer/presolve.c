#include "methods/integer/presolve.h"

#include "methods/integer/tighten.h"

enum { MOST_PASSES = 12 };

success presolve_reduce_row(const struct presolve *presolve, struct row row, struct row_set *rows) {
    TRY(row_set_add(rows, row));
    struct sparse *matrix = &rows->matrix;
    int64_t i = matrix->lines - 1, kept = matrix->starts[i];
    for (int64_t k = kept; k < matrix->starts[i + 1]; k++) {
        int32_t source = matrix->indices[k], column = presolve->column_of[source];
        double value = matrix->values[k];
        if (column < 0) {
            rows->lower[i] -= value * presolve->lower[source];
            rows->upper[i] -= value * presolve->lower[source];
        } else {
            matrix->indices[kept] = column;
            matrix->values[kept++] = value;
        }
    }
    matrix->starts[i + 1] = kept;
    return OK;
}

success presolve_expand_row(const struct presolve *presolve, struct row row, struct row_set *rows) {
    TRY(row_set_add(rows, row));
    struct sparse *matrix = &rows->matrix;
    for (int64_t k = matrix->starts[matrix->lines - 1]; k < sparse_count(matrix); k++)
        matrix->indices[k] = presolve->source_of[matrix->indices[k]];
    return OK;
}

void presolve_expand_point(const struct presolve *presolve, const double *x, double *source_x) {
    for (int64_t j = 0; j < presolve->source_columns; j++)
        source_x[j] = presolve->column_of[j] < 0 ? presolve->lower[j] : x[presolve->column_of[j]];
}

static success drop_fixed_columns(struct presolve *presolve, const struct program *whole,
                                  bool keeps_all) {
    struct program *program = &presolve->program;
    int32_t count = 0;
    for (int32_t j = 0; j < whole->columns; j++) {
        presolve->lower[j] = whole->lower[j];
        presolve->upper[j] = whole->upper[j];
        presolve->source_of[count] = j;
        presolve->column_of[j] = keeps_all || whole->lower[j] < whole->upper[j] ? count++ : -1;
    }
    TRY(program_allocate(program, count, NULL, presolve->arena.error));
    program->offset = whole->offset;
    for (int64_t j = 0; j < whole->columns; j++) {
        int32_t column = presolve->column_of[j];
        if (column < 0) {
            program->offset += whole->cost[j] * whole->lower[j];
            continue;
        }
        program->cost[column] = whole->cost[j];
        program->lower[column] = whole->lower[j];
        program->upper[column] = whole->upper[j];
        program->integer[column] = whole->integer[j];
    }
    struct row_set rows = row_set_empty(count, presolve->arena.error);
    success ok = OK;
    for (int64_t i = 0; ok && i < whole->rows; i++)
        ok = presolve_reduce_row(presolve, program_row(whole, i), &rows);
    ok = ok && program_set_rows(program, &rows);
    row_set_free(&rows);
    return ok;
}

success presolve_create(struct presolve *presolve, const struct program *source,
                        const double *lower, const double *upper, bool hidden_rows,
                        struct error *error) {
    int64_t n = source->columns;
    *presolve = (struct presolve){.arena = {.error = error}, .source_columns = n};
    presolve->source_of = arena_allocate(&presolve->arena, n, sizeof(int32_t));
    presolve->column_of = arena_allocate(&presolve->arena, n, sizeof(int32_t));
    presolve->lower = arena_copy(&presolve->arena, lower, n, sizeof(double));
    presolve->upper = arena_copy(&presolve->arena, upper, n, sizeof(double));
    struct program current = *source; /* borrows its arrays, until the first pass replaces it */
    current.arena = (struct arena){.error = error};
    current.lower = presolve->lower;
    current.upper = presolve->upper;
    enum tightening outcome = TIGHTENED;
    success ok = arena_ok(&presolve->arena);
    for (int pass = 0; ok && outcome == TIGHTENED && pass < MOST_PASSES; pass++) {
        struct program next;
        ok = tighten_program(&current, hidden_rows, &next, &outcome, error);
        program_free(&current);
        current = next;
    }
    presolve->is_empty = outcome == FOUND_EMPTY;
    ok = ok && (presolve->is_empty || drop_fixed_columns(presolve, &current, hidden_rows));
    program_free(&current);
    return ok;
}

void presolve_free(struct presolve *presolve) {
    program_free(&presolve->program);
    arena_free(&presolve->arena);
}
