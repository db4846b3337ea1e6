#pragma once

#include "model/expression/expression.h"

/* The limit of a sum of terms at x + t ray as t grows: finite, infinite, or NaN where the rules for
 * limits do not decide it. */
success terms_limit_along(const struct expression *expression, const struct terms *terms,
                          const double *x, const double *ray, double *limit, struct error *error);
