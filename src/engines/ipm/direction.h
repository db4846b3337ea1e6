/* Newton directions from the iterate. */
#pragma once

#include "engines/ipm/equations.h"

struct directions {
    struct equations equations;
    double *weights;         /* of each constraint: dual over slack, summed over its sides */
    double *pulls;           /* of each constraint: its multiplier's change if its activity stays */
    struct primal_dual lift; /* under the embedding, how a direction changes with that of tau */
    double lift_rate;
};

bool directions_create(struct directions *directions, const struct part *part);

/* Factors the equations of the iterate. False if that fails. `work` has room for the sides. */
bool directions_prepare(struct directions *directions, const struct part *part,
                        const struct iterate *iterate, double *work);

/* The direction that removes the share `reduction` of the residuals, and changes each product of
 * slack and dual by its entry of `changes`, to first order. */
void directions_find(struct directions *directions, const struct part *part,
                     const struct iterate *iterate, double reduction, const double *changes,
                     struct primal_dual *direction);
