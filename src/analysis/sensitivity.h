/* The ranges over which an LP's optimal basis holds. */
#pragma once

#include "run/context.h"
#include "run/run.h"

/* Fails, before the solve, on a problem that has no such ranges. */
success sensitivity_takes(const struct problem_class *problem_class, struct error *error);

/* Collective. Replaces a verified optimum, which every rank has, by a verified vertex with its
 * ranges. If there is no time or no such vertex, it warns and leaves the optimum as it is. The
 * time limit counts from the origin. */
success sensitivity_add(wedge_context *context, const struct problem *problem,
                        const struct run_origin *origin, struct solution *solution);
