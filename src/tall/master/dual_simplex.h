/* The dual simplex method on an explicit inverse, for a linear objective. It is faster than the
 * dual exchanges, but it takes only the clear cases: it gives up at a degenerate or ill-conditioned
 * vertex, and leaves that one active for the exchanges to go on from. */
#pragma once

#include "tall/master/primal_iterate.h"

/* Whether the equalities and the active items are as many as the variables. */
bool vertex_is_held(const struct shortlist *list);

/* Pivots from the vertex of the active items, if they make one. If `is_optimal`, the iterate is
 * then at the list's only optimum, and the multipliers are in the list. Otherwise it has not moved.
 * Its face must be filled anew either way. */
bool dual_simplex_from_vertex(struct primal_iterate *iterate, bool *is_optimal);
