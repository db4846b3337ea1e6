/* Proves convexity from the rules for composing convex functions. What they cannot prove counts as
 * not convex. */
#pragma once

#include "model/expression/expression.h"

/* Whether every term is convex wherever it is defined within the bounds. */
success terms_prove_convex(const struct expression *expression, const struct terms *terms,
                           const double *lower, const double *upper, bool *convex,
                           struct error *error);
