/* Minimizes an objective over a shortlist, from a feasible point. */
#pragma once

#include "tall/master/objective.h"

enum master_status {
    MASTER_NONE,
    MASTER_OPTIMUM,
    MASTER_RAY,
    MASTER_STALLED /* no better point was found, though this one is not stationary */
};

struct master_solution {
    enum master_status status;
    double *point, value;
    double *ray; /* for MASTER_RAY; it starts at `point` */
};

/* Runs up to `cycles` of the paper's cycles, then exchanges. Leaves the multipliers in the
 * shortlist. A gradient below `gradient_floor` counts as zero. */
success shortlist_minimize(struct shortlist *list, const struct master_objective *objective,
                           const double *start, int64_t cycles, double gradient_floor,
                           struct master_solution *solution);
