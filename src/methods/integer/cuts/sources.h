/* Where cuts come from. Each source adds what it finds to the cut pool. */
#pragma once

#include "methods/integer/cuts/knapsack.h"

/* Gomory's cuts, from the rows of the tableau for up to `most` fractional variables. */
success cut_from_tableau(struct relaxation *relaxation, int64_t most, bool prefers_whole,
                         struct cut_pool *pool);

/* Roundings and covers of each row, and of short chains of rows that cancel continuous variables.
 */
success cut_from_rows(struct relaxation *relaxation, struct cut_pool *pool);

/* Implied bounds and cliques, from propagating both values of the fractional binary variables. This
 * also gives the context more variable bounds. The domain is left as it was. */
success cut_from_conflicts(struct separation_context *context, struct domain *domain,
                           struct cut_pool *pool);
