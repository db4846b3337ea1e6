/* The nonlinear rows of a problem, expressions and callbacks alike. Row i here is row
 * problem->rows + i of a solution, and its limits are in problem->nonlinear[i]. Callbacks run on
 * rank 0 only, so only rank 0 evaluates. linalg/convexity.h proves the rows convex. */
#pragma once

#include "model/expression/derivatives.h"
#include "model/problem.h"
#include "model/sparse.h"

struct constraints {
    struct arena arena;
    const struct problem *problem;
    int64_t count;

    /* Line i is the gradient of row i where that row was last evaluated. The pattern is fixed and
     * ascending; a callback's line is full. */
    struct sparse jacobian;
    double *magnitudes;  /* of each row, the sum of its terms' magnitudes there */
    int64_t evaluations; /* of all rows together */

    struct terms terms; /* row i has those from term_starts[i] to term_starts[i + 1] - 1 */
    int64_t *term_starts;
    struct tape tape;
    double *gradient;                /* n; all zero between calls */
    double *work, *callback_hessian; /* 3n and n x n, if some row is a callback */
};

/* The caller frees the constraints, also after a failure. There may be no rows. */
success constraints_create(struct constraints *constraints, const struct problem *problem,
                           struct error *error);
void constraints_free(struct constraints *constraints);

/* Sets every row's value and gradient. A row whose value or gradient is not finite is not defined
 * here: its value is NaN. Returns whether all rows are defined. */
bool constraints_evaluate(struct constraints *constraints, const double *x, double *values);

/* The same for one row, which is not counted as an evaluation. */
double constraints_evaluate_row(struct constraints *constraints, int64_t row, const double *x);

/* Adds the sum of weights[i] times the Hessian of row i to a dense n x n matrix. A row of weight 0
 * is left out. Entries may be infinite or NaN at the edge of a domain. */
void constraints_add_hessian(struct constraints *constraints, const double *x,
                             const double *weights, double *hessian);
