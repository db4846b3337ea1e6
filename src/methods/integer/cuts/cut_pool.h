/* The cuts of one round: each is made safe as it comes in, and the best are then chosen. */
#pragma once

#include "methods/integer/cuts/context.h"

struct harvest {
    const struct scene *scene;
    int64_t longest; /* cut that is accepted */
    struct sum cut;  /* where a separator writes the next one */
    struct row_set cuts;
    int32_t *columns;
    double *values;
};

/* The caller frees `cuts`. */
bool harvest_create(struct harvest *harvest, const struct scene *scene, int64_t longest,
                    struct pool *pool);

/* Takes cut'x <= limit, and clears `cut`. It is kept if it is well scaled and cuts off the scene's
 * point. */
bool harvest_take(struct harvest *harvest, double limit);

/* Fills an empty list with up to `most` deep cuts, of which no two are nearly parallel. */
bool harvest_choose(struct harvest *harvest, int64_t most, struct row_set *chosen);
