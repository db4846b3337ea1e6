/* A ray that keeps the linear rows and the bounds whatever the units of the variables. */
#pragma once

#include "comm/comm.h"
#include "model/problem.h"
#include "rows/batch.h"

struct clean_ray {
    double *entries; /* the largest magnitude is 1 */
    bool keeps_rows; /* it leaves none by more than the tolerance times |a|.|ray| */
};

/* Collective. Copies a ray without the entries that leave a bound, and without as many of its tiny
 * ones as it takes to keep the rows. */
success ray_clean(struct clean_ray *ray, const struct comm *comm, const struct problem *problem,
                  const double *given, double tolerance, kernel_function *kernel,
                  struct arena *arena);
