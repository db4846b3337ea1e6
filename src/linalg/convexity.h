#pragma once

#include "model/objective.h"
#include "model/problem.h"

/* Whether the objective, which must be expanded, is proved convex within the bounds. */
success objective_prove_convex(const struct objective *objective, bool *convex,
                               struct error *error);

/* Proofs of convexity for nonlinear rows. What cannot be proved counts as not convex. */
/* Whether `sign` times nonlinear row number `row` is convex within the bounds. */
success row_prove_convex(const struct problem *problem, int64_t row, double sign, bool *convex,
                         struct error *error);

/* Whether the nonlinear rows leave a convex set: each is convex if it has an upper limit, and
 * concave if it has a lower one. */
success rows_prove_convex(const struct problem *problem, bool *convex, struct error *error);
