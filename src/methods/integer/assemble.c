#include "methods/integer/assemble.h"

success assemble_columns(struct program *program, int64_t columns, const struct program *source,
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
        program->cost[j] = source->cost[j];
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
