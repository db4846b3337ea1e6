#pragma once

#include "tall/master/primal_iterate.h"

/* Minimizes the objective over the iterate's face, adding each constraint that blocks, until the
 * iterate is stationary there or has a ray. The face must have the plain metric. */
bool primal_descend(struct primal_iterate *iterate);
