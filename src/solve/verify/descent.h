#pragma once

#include "model/objective.h"

/* Whether an expanded objective provably falls without limit along x + t ray. The ray's largest
 * magnitude must be 1. */
bool objective_falls_for_ever(const struct objective *objective, const double *x, const double *ray,
                              double tolerance, bool *falls, struct error *error);
