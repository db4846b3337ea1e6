#include "model/program.h"

success program_allocate(struct program *program, int64_t columns, const struct program *source,
                         struct error *error) {
    *program = (struct program){.arena = {.error = error}, .columns = columns};
    struct arena *arena = &program->arena;
    program->cost = arena_vector(arena, columns);
    program->lower = arena_vector(arena, columns);
    program->upper = arena_vector(arena, columns);
    program->integer = arena_allocate(arena, columns, sizeof(bool));
    TRY(arena_ok(arena) && sparse_create(&program->quadratic, columns, columns, 0, arena));
    program->offset = source ? source->offset : 0;
    for (int64_t j = 0; source && j < source->columns; j++) {
        program->cost[j] = source->cost ? source->cost[j] : 0;
        program->lower[j] = source->lower[j];
        program->upper[j] = source->upper[j];
        program->integer[j] = source->integer[j];
    }
    return OK;
}

success row_set_add_program(struct row_set *rows, const struct program *program) {
    for (int64_t i = 0; i < program->rows; i++)
        TRY(row_set_add(rows, program_row(program, i)));
    return OK;
}

bool program_holds(const struct program *program, const double *x, double tolerance) {
    for (int64_t i = 0; i < program->rows; i++)
        if (!(row_violation(program_row(program, i), x) <= tolerance))
            return false;
    return true;
}

success program_create(struct program *program, const struct objective *objective,
                       struct error *error) {
    const struct problem *problem = objective->problem;
    const struct polynomial *parts = &objective->parts;
    int64_t n = problem->columns;
    struct program variables = {.columns = n,
                                .offset = parts->constant,
                                .lower = problem->lower,
                                .upper = problem->upper,
                                .integer = problem->integer};
    struct arena *arena = &program->arena;
    TRY(program_allocate(program, n, &variables, error));
    for (int64_t k = 0; k < parts->linear.count; k++)
        program->cost[parts->linear.items[k].column] = parts->linear.items[k].value;
    return sparse_from_entries(&program->quadratic, n, n, &parts->quadratic, arena) &&
           sparse_create(&program->by_row, 0, n, 0, arena) &&
           sparse_create(&program->by_column, n, 0, 0, arena);
}

success program_set_rows(struct program *program, const struct row_set *rows) {
    struct arena *arena = &program->arena;
    struct sparse matrix = rows->matrix;
    int64_t none = 0;
    matrix.width = program->columns;
    matrix.starts = matrix.lines > 0 ? matrix.starts : &none;
    program->rows = matrix.lines;
    program->row_lower = arena_copy(arena, rows->lower, matrix.lines, sizeof(double));
    program->row_upper = arena_copy(arena, rows->upper, matrix.lines, sizeof(double));
    return arena_ok(arena) && sparse_transpose(&matrix, &program->by_column, arena) &&
           sparse_transpose(&program->by_column, &program->by_row, arena);
}

double program_value(const struct program *program, const double *x) {
    double value = program->offset;
    for (int64_t j = 0; j < program->columns; j++)
        value += x[j] * (program->cost[j] + 0.5 * sparse_dot(&program->quadratic, j, x));
    return value;
}

void program_free(struct program *program) {
    arena_free(&program->arena);
}
