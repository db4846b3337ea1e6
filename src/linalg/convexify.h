/* Making a Hessian positive definite. */
#pragma once

#include "core/error.h"

struct qr;

/* The shifts to try: first, next, next * growth, ... With a `next` of 0, only the first. */
struct shift_search {
    double first, next, growth;
    const double *weights; /* NULL for all ones */
};

/* Factors A + shift diag(weights) = L L' for the first shift at which that exists (Nocedal and
 * Wright's Cholesky with an added multiple of the identity). L overwrites the lower triangle of the
 * symmetric A. Returns the shift, or NaN if none will do. `work` has room for a vector. */
double convexify_by_shift(int64_t n, double *a, struct shift_search search, double *work);

/* Leaves Newton's step alone where it is sound. Along the directions that keep the held vectors,
 * positive curvature stays as it is, and negative curvature is reflected. Across them it is raised
 * as far as needed. No curvature ends up below `least`. */
success convexify_reduced(const struct qr *held, double least, double *hessian,
                          struct error *error);
