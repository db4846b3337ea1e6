#pragma once

#include "engines/ipm/equations.h"

/* Mehrotra's start: least-squares estimates of x and the multipliers, moved well inside the sides.
 * It is drawn toward `guess`, an x that may be NULL. False if the equations cannot be factored. */
bool start_cold(struct ipm_iterate *iterate, const struct ipm_part *part,
                struct equations *equations, const double *guess);

/* Rebuilds a centred iterate from the x and the mu of an earlier one, after a cold start. */
void start_again(struct ipm_iterate *iterate, const struct ipm_part *part, const double *x,
                 double mu);
