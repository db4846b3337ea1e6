/* Mixed-integer rounding of a knapsack (Marchand and Wolsey, 2001). On a row of the tableau, with
 * the divisor 1, it is Gomory's mixed-integer cut. */
#pragma once

#include "methods/integer/cuts/knapsack.h"

/* Rounds the knapsack after dividing it. */
success cut_by_rounding(struct knapsack *knapsack, double divisor, struct cut_pool *pool);

/* Searches for the divisor and the complemented items that give the deepest cut. */
success cut_by_best_rounding(struct knapsack *knapsack, struct cut_pool *pool);

/* Gomory's fractional cut, if the knapsack has no real items. It is weaker, but its coefficients
 * are whole, so rounding errors do not pile up from cut to cut. */
success cut_by_flooring(struct knapsack *knapsack, struct cut_pool *pool);
