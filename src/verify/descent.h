/* Proofs about how a function behaves along a ray. */
#pragma once

#include "model/objective.h"

/* x + t ray for all t >= 0. The ray's largest magnitude must be 1. */
struct ray_path {
    const double *x, *ray;
    double tolerance;
};

/* Whether an expanded objective provably falls without limit. */
success objective_falls_for_ever(const struct objective *objective, struct ray_path path,
                                 bool *falls, struct error *error);

/* Whether `sign` times the row provably stays defined, and at or below its value at x. */
success row_never_rises(const struct problem *problem, const struct nonlinear_row *row, double sign,
                        struct ray_path path, bool *proved);
