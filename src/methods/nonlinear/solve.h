/* Runs a local method on a whole problem: from the start, through row generation, past saddle
 * points, to a claim. */
#pragma once

#include "methods/nonlinear/local.h"

/* Fails, in the name of the method, on a size that dense algebra cannot take. */
success nonlinear_takes(const struct problem_class *problem_class, const char *method,
                        struct error *error);

success nonlinear_solve(struct run *run, const struct local_method *method);
