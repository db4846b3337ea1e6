/* From a point to a basis, by Megiddo's pushes. From an optimal point with its multipliers, each
 * push keeps both optimal, so the basis is optimal. */
#pragma once

#include "engines/simplex/tableau.h"

/* Starts from the basis of the rows' activities. `x` and `y` are unscaled; `y` may be NULL. If the
 * request's may_step says no, the variables that are left go to their nearer bounds. */
success cross_over(struct tableau *tableau, const double *x, const double *y,
                   const struct simplex_request *request);
