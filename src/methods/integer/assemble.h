/* Building one linear program from the parts of another. */
#pragma once

#include "model/program.h"
#include "model/row_set.h"

/* A program with no rows, whose `columns` variables begin with those of `source`, if there is one.
 * The others are continuous, fixed at 0 and without cost. The caller frees it, also after a
 * failure. */
success assemble_columns(struct program *program, int64_t columns, const struct program *source,
                         struct error *error);

static inline struct row program_row(const struct program *program, int64_t i) {
    return row_of(&program->by_row, i, program->row_lower[i], program->row_upper[i]);
}

success row_set_add_program(struct row_set *rows, const struct program *program);

/* Whether no row is violated by more than the tolerance, as row_violation measures it. */
bool program_holds(const struct program *program, const double *x, double tolerance);
