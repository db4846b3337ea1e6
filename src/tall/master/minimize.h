/* Minimizes a goal over a list, from a feasible point. */
#pragma once

#include "tall/master/objective.h"

enum ending {
    ENDING_NONE,
    ENDING_OPTIMUM,
    ENDING_RAY,
    ENDING_STALLED /* no better point was found, though this one is not stationary */
};

struct target {
    enum ending ending;
    double *point, value;
    double *ray; /* for ENDING_RAY; it starts at `point` */
};

/* Runs up to `cycles` of the paper's cycles, then exchanges. Leaves the multipliers in the list. A
 * gradient below `gradient_floor` counts as zero. */
bool list_minimize(struct list *list, const struct goal *goal, const double *start, int64_t cycles,
                   double gradient_floor, struct target *target);
