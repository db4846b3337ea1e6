/* Iterative refinement, with residuals in extended precision. */
#pragma once

#include "engines/simplex/tableau.h"

/* Of the values and the reduced costs, when the costs are the scaled LP's. */
void refine_solutions(struct tableau *tableau);

/* Improves `prices` as the solution of B'prices = the basic entries of `cost`. */
void refine_prices_once(struct tableau *tableau, const double *cost, double *prices);
