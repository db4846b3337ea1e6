/* The way off a stationary point that is no minimum. */
#pragma once

#include "engines/descent/definite.h"

/* Looks for negative curvature among the chosen variables of a Hessian, whose factor is spoilt. The
 * direction changes no variable by more than its size. */
success saddle_direction(struct definite *hessian, double *direction, bool *found,
                         struct error *error);
