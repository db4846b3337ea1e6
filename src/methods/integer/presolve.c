#include "methods/integer/presolve.h"

#include "methods/integer/assemble.h"
#include "methods/integer/tighten.h"

enum { MOST_PASSES = 12 };

bool reduction_reduce_row(const struct reduction *reduction, struct row row, struct row_set *rows) {
    TRY(row_set_add(rows, row));
    struct sparse *matrix = &rows->matrix;
    int64_t i = matrix->lines - 1, kept = matrix->starts[i];
    for (int64_t k = kept; k < matrix->starts[i + 1]; k++) {
        int32_t source = matrix->indices[k], column = reduction->column_of[source];
        double value = matrix->values[k];
        if (column < 0) {
            rows->lower[i] -= value * reduction->lower[source];
            rows->upper[i] -= value * reduction->lower[source];
        } else {
            matrix->indices[kept] = column;
            matrix->values[kept++] = value;
        }
    }
    matrix->starts[i + 1] = kept;
    return true;
}

bool reduction_expand_row(const struct reduction *reduction, struct row row, struct row_set *rows) {
    TRY(row_set_add(rows, row));
    struct sparse *matrix = &rows->matrix;
    for (int64_t k = matrix->starts[matrix->lines - 1]; k < sparse_count(matrix); k++)
        matrix->indices[k] = reduction->source_of[matrix->indices[k]];
    return true;
}

void reduction_expand_point(const struct reduction *reduction, const double *x, double *source_x) {
    for (int64_t j = 0; j < reduction->source_columns; j++)
        source_x[j] =
            reduction->column_of[j] < 0 ? reduction->lower[j] : x[reduction->column_of[j]];
}

static bool drop_fixed_columns(struct reduction *reduction, const struct program *whole,
                               bool keeps_all) {
    struct program *program = &reduction->program;
    int32_t count = 0;
    for (int32_t j = 0; j < whole->columns; j++) {
        reduction->lower[j] = whole->lower[j];
        reduction->upper[j] = whole->upper[j];
        reduction->source_of[count] = j;
        reduction->column_of[j] = keeps_all || whole->lower[j] < whole->upper[j] ? count++ : -1;
    }
    TRY(assemble_columns(program, count, NULL, reduction->pool.error));
    program->offset = whole->offset;
    for (int64_t j = 0; j < whole->columns; j++) {
        int32_t column = reduction->column_of[j];
        if (column < 0) {
            program->offset += whole->cost[j] * whole->lower[j];
            continue;
        }
        program->cost[column] = whole->cost[j];
        program->lower[column] = whole->lower[j];
        program->upper[column] = whole->upper[j];
        program->integer[column] = whole->integer[j];
    }
    struct row_set rows = row_set_empty(count, reduction->pool.error);
    bool ok = true;
    for (int64_t i = 0; ok && i < whole->rows; i++)
        ok = reduction_reduce_row(reduction, program_row(whole, i), &rows);
    ok = ok && assemble_rows(program, &rows);
    row_set_free(&rows);
    return ok;
}

bool reduction_create(struct reduction *reduction, const struct program *source,
                      const double *lower, const double *upper, bool hidden_rows,
                      struct error *error) {
    int64_t n = source->columns;
    *reduction = (struct reduction){.pool = {.error = error}, .source_columns = n};
    reduction->source_of = pool_allocate(&reduction->pool, n, sizeof(int32_t));
    reduction->column_of = pool_allocate(&reduction->pool, n, sizeof(int32_t));
    reduction->lower = pool_copy(&reduction->pool, lower, n, sizeof(double));
    reduction->upper = pool_copy(&reduction->pool, upper, n, sizeof(double));
    struct program current = *source; /* borrows its arrays, until the first pass replaces it */
    current.pool = (struct pool){.error = error};
    current.lower = reduction->lower;
    current.upper = reduction->upper;
    enum tightening outcome = TIGHTENED;
    bool ok = pool_ok(&reduction->pool);
    for (int pass = 0; ok && outcome == TIGHTENED && pass < MOST_PASSES; pass++) {
        struct program next;
        ok = tighten_program(&current, hidden_rows, &next, &outcome, error);
        program_free(&current);
        current = next;
    }
    reduction->is_empty = outcome == FOUND_EMPTY;
    ok = ok && (reduction->is_empty || drop_fixed_columns(reduction, &current, hidden_rows));
    program_free(&current);
    return ok;
}

void reduction_free(struct reduction *reduction) {
    program_free(&reduction->program);
    pool_free(&reduction->pool);
}
