/* One step: Mehrotra's predictor and corrector, then Gondzio's centrality correctors. */
#pragma once

#include "engines/ipm/direction.h"

struct stepper {
    struct directions directions;
    struct primal_dual direction, trial; /* after a step, the first is the one that was taken */
    double *changes;
    double shrinkage; /* the share of the gap that the last step left, to first order */
};

success stepper_create(struct stepper *stepper, const struct ipm_part *part);

/* Moves the iterate and measures it. False, with the iterate as it was, if the equations gave no
 * direction. */
bool stepper_step(struct stepper *stepper, const struct ipm_part *part,
                  struct ipm_iterate *iterate);
