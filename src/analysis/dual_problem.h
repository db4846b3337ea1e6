/* The dual of an LP, and Dorn's dual of a convex QP. For a minimum it is
 *
 *     maximize offset + b'y + bounds'z - x'Qx/2   subject to   A'y + z - Qx = c
 *
 * with a multiplier for each finite limit, of the sign that wedge's solutions give it. Its optimum
 * is the primal's. Keeping x, where one could invert Q, keeps it sparse and rounds nothing. */
#pragma once

#include "io/export.h"

/* On rank 0, which will hold all rows of the dual. The caller frees it, also after a failure. */
success dual_problem_create(const struct export *export, struct problem *dual);
