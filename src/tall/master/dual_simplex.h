/* The dual simplex method on an explicit inverse, for a linear goal. It is faster than the dual
 * exchanges, but it takes only the clear cases: it gives up at a degenerate or ill-conditioned
 * vertex, and leaves that one pressed for the exchanges to go on from. */
#pragma once

#include "tall/master/primal_iterate.h"

/* Whether the equalities and the pressed items are as many as the variables. */
bool vertex_is_held(const struct list *list);

/* Pivots from the vertex of the pressed items, if they make one. If `is_optimal`, the walker is
 * then at the list's only optimum, and the multipliers are in the list. Otherwise it has not moved.
 * Its face must be filled anew either way. */
bool vertex_pivot(struct walker *walker, bool *is_optimal);
