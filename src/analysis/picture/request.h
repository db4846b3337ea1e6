/* What the options ask a picture to show. */
#pragma once

#include "core/options.h"
#include "model/polygon.h"
#include "model/problem.h"

struct request {
    int64_t columns[AXIS_COUNT]; /* the second is -1 for the graph of one variable */
    struct window window;        /* NaN on an axis that is left open */
};

/* Reads the options "axes" and "window". */
success request_read(struct request *request, const struct problem *problem,
                     const struct options *options, struct error *error);
