/* For methods that hold the whole problem on rank 0: getting it, and stating their claim. */
#pragma once

#include "model/program.h"
#include "run/run.h"

/* The rows of all ranks, and the polynomial part of the objective, to be minimized. Under --relax
 * no variable is integer. The caller frees the program, also after a failure. */
success run_gather_program(struct run *run, struct program *program);

void run_claim_point(struct run *run, const double *x);

/* Stores `count` row multipliers y and the variables' z, which are positive on a lower limit, times
 * `sign`: the objective's for an optimum, and 1 for a proof of infeasibility. */
success run_claim_multipliers(struct run *run, int64_t count, const double *y, const double *z,
                              double sign);

void run_claim_ray(struct run *run, const double *ray);
