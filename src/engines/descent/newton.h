/* Newton's direction for a Hessian that may be singular or indefinite. It tells flat and negative
 * curvature apart, where direction/second_order.h shifts both away. */
#pragma once

#include "core/error.h"

enum curvature { CURVATURE_POSITIVE, CURVATURE_FLAT, CURVATURE_NEGATIVE };

struct newton {
    double *step;   /* to the model's minimum over the directions of positive curvature */
    double *escape; /* if negative, the most negative curvature; if flat, flat steepest descent */
    enum curvature curvature;
};

/* The Hessian must be scaled so that its entries are rounded by about 1e-16, and is overwritten.
 * `work` has room for n x (n + 1) numbers. */
success newton_directions(int64_t n, double *hessian, const double *gradient, double *work,
                          struct newton *newton, struct error *error);
