#pragma once

#include "tall/master/primal_iterate.h"

/* Minimizes the goal over the walker's face, adding each constraint that blocks, until the walker
 * is stationary there or has a ray. The face must have the plain metric. */
bool primal_descend(struct walker *walker);
