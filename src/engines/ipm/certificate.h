/* Without an optimum the iterates run off to infinity, along a Farkas certificate or a ray. Each
 * function tests the [x; y] of a point or a direction, with its smallest entries dropped as noise.
 */
#pragma once

#include "engines/ipm/candidate.h"

/* Whether y proves that no point is feasible. If so, `proof` holds the y and the z. */
bool proves_infeasible(const struct ipm_part *part, const double *values, double tolerance,
                       struct products *products, struct ipm_candidate *proof);

/* Whether x is a ray along which the objective falls for ever. If so, `ray` holds it; it needs room
 * for all constraints. */
bool gives_ray(const struct ipm_part *part, const double *values, double tolerance,
               struct products *products, double *ray);
