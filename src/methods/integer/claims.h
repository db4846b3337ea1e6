/* What the integer methods share at their start and their end. */
#pragma once

#include "methods/integer/incumbent.h"

/* With no integer variable there is nothing to search, and an optimum needs multipliers: a
 * continuous method then runs, under its own name. */
success solve_without_integers(struct run *run);

/* Solves the relaxation of the user's problem, and stores its ray or its proof of infeasibility, if
 * it has one. */
success store_certificate(struct mip *mip, enum simplex_status *status);

/* Ends a search that has covered every point below `bound`, which is infinite if it covered all.
 * `search` is what the reason calls it. */
success claim_search(struct incumbent *incumbent, double bound, const char *search);
