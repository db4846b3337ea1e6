#pragma once

#include "methods/branch_and_bound/stage.h"

/* The feasibility pump (Fischetti, Glover and Lodi, 2005): rounds the optimum of the relaxation,
 * finds the point of the relaxation nearest to that, and repeats. The objective fades out of the
 * distance (Achterberg and Berthold, 2007). Ends by solving the relaxation that it started from. */
bool pump(struct stage *stage, int64_t steps);
