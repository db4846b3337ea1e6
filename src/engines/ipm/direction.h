/* Newton directions from the iterate. */
#pragma once

#include "engines/ipm/equations.h"

struct directions {
    struct equations equations;
    double *weights; /* of each constraint: dual over slack, summed over its sides */
    double
        *proximal_weights;   /* of each constraint: its multiplier's change if its activity stays */
    struct primal_dual lift; /* under the embedding, how a direction changes with that of tau */
    double lift_rate;
};

success directions_create(struct directions *directions, const struct ipm_part *part);

/* Factors the equations of the iterate. False if that fails. `work` has room for the sides. */
bool directions_prepare(struct directions *directions, const struct ipm_part *part,
                        const struct ipm_iterate *iterate, double *work);

/* The direction that removes the share `reduction` of the residuals, and changes each product of
 * slack and dual by its entry of `changes`, to first order. */
void directions_find(struct directions *directions, const struct ipm_part *part,
                     const struct ipm_iterate *iterate, double reduction, const double *changes,
                     struct primal_dual *direction);
