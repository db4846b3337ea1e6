/* The cuts of one round: each is made safe as it comes in, and the best are then chosen. */
#pragma once

#include "methods/integer/cuts/context.h"

struct cut_pool {
    const struct separation_context *context;
    int64_t longest;       /* cut that is accepted */
    struct sparse_sum cut; /* where a separator writes the next one */
    struct row_set cuts;
    int32_t *columns;
    double *values;
};

/* The caller frees `cuts`. */
success cut_pool_create(struct cut_pool *pool, const struct separation_context *context,
                        int64_t longest, struct arena *arena);

/* Takes cut'x <= limit, and clears `cut`. It is kept if it is well scaled and cuts off the
 * context's point. */
success cut_pool_take(struct cut_pool *pool, double limit);

/* Fills an empty list with up to `most` deep cuts, of which no two are nearly parallel. */
success cut_pool_choose(struct cut_pool *pool, int64_t most, struct row_set *chosen);
