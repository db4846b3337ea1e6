/* The ratio test of sensitivity analysis, on the rows that an optimal basis does not hold. */
#pragma once

#include "analysis/optimal_basis.h"

/* Collective. For each of `count` directions, n numbers each: shortens steps[2k] and steps[2k + 1]
 * to how far the vertex can go against and along direction k. Every rank must have the vectors. */
success shorten_edge_steps(const struct comm *comm, const struct problem *problem,
                           const struct optimal_basis *basis, int64_t count,
                           const double *directions, double *steps);
