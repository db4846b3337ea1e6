/* The nonlinear rows at a solution's point, on rank 0. */
#pragma once

#include "model/constraints.h"
#include "model/solution.h"

struct nonlinear_rows {
    struct constraints constraints; /* with the gradients at x */
    const double *x;
    double *values, *multipliers;
    double *scales;        /* what a violation is divided by */
    double *moved, *slope; /* n each, for probing */
};

/* The caller frees the rows, also after a failure. */
success nonlinear_rows_measure(struct nonlinear_rows *rows, const struct problem *problem,
                               const struct solution *solution, struct error *error);
void nonlinear_rows_free(struct nonlinear_rows *rows);

/* Scaled; negative inside the limits, and NaN where the row is not defined. */
double nonlinear_violation(const struct nonlinear_rows *rows, int64_t row);

/* Whether the row's gradient is as good as zero: it changes by half within a move that changes the
 * row's value by about the tolerance. */
bool nonlinear_row_is_flat(struct nonlinear_rows *rows, int64_t row, double tolerance);

/* Whether the solution gives a nonlinear row a multiplier. */
static inline bool binds_nonlinear_row(const struct problem *problem,
                                       const struct solution *solution) {
    return solution->binding_count > 0 &&
           solution->binding_rows[solution->binding_count - 1] >= problem->rows;
}
