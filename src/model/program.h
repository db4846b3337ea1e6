/* A linear or quadratic program that one rank holds whole, for the sequential methods:
 *
 *     minimize offset + cost'x + x'(quadratic)x/2
 *     subject to row_lower <= A x <= row_upper, lower <= x <= upper
 *
 * A missing limit is infinite. */
#pragma once

#include "model/objective.h"
#include "model/row_set.h"

struct program {
    struct arena arena;
    int64_t rows, columns;
    struct sparse by_row, by_column; /* A, twice; ascending, with no repeats and no zeros */
    struct sparse quadratic;         /* both triangles */
    double offset, *cost;
    double *row_lower, *row_upper, *lower, *upper;
    bool *integer;
};

/* A program with no rows, whose `columns` variables begin with those of `source`, if there is one.
 * The others are continuous, fixed at 0 and without cost. The caller frees it, also after a
 * failure. */
success program_allocate(struct program *program, int64_t columns, const struct program *source,
                         struct error *error);

static inline struct row program_row(const struct program *program, int64_t i) {
    return row_of(&program->by_row, i, program->row_lower[i], program->row_upper[i]);
}

success row_set_add_program(struct row_set *rows, const struct program *program);

/* Whether no row is violated by more than the tolerance, as row_violation measures it. */
bool program_holds(const struct program *program, const double *x, double tolerance);

/* Takes the variables and the polynomial part of an objective; the program has no rows yet. The
 * caller frees it, also after a failure. */
success program_create(struct program *program, const struct objective *objective,
                       struct error *error);

/* Copies the rows, whose entries may be in any order. */
success program_set_rows(struct program *program, const struct row_set *rows);

double program_value(const struct program *program, const double *x);

void program_free(struct program *program);
