/* Makes a Hessian positive definite without changing Newton's step where that step is sound. */
#pragma once

#include "linalg/qr_update.h"

/* Along the directions that keep the factorization's vectors, positive curvature is left as it is,
 * and negative curvature is reflected. Across them it is raised as far as needed. No curvature ends
 * up below `least`. False on an error. */
bool convexify(const struct qr *held, double least, double *hessian, struct error *error);
