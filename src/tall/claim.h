/* Turns the end of a solve over a shortlist into the run's claim. */
#pragma once

#include "tall/master/objective.h"

/* Stores u as the solution's point. */
void claim_point(const struct master_objective *objective, const double *u);

/* Claims u optimal, with the shortlist's multipliers. */
success claim_optimal(const struct master_objective *objective, const double *u,
                      const char *reason);

void claim_unbounded(const struct master_objective *objective, const double *u, const double *ray);
