/* What the methods within one solve share of its request: the count of steps, and when to stop. */
#pragma once

#include "engines/simplex/simplex.h"

struct pace {
    const struct engine_request *request;
    int64_t steps;
    int64_t patience; /* the count of steps at which the current method gives up */
};

/* Sets the status if the answer is no. */
static inline bool pace_may_step(const struct pace *pace, enum engine_status *status) {
    const struct engine_request *request = pace->request;
    if (request->step_limit > 0 && pace->steps >= request->step_limit)
        *status = ENGINE_STEP_LIMIT;
    else if (request->may_step && !request->may_step(request->user))
        *status = ENGINE_INTERRUPTED;
    else if (pace->steps >= pace->patience)
        *status = ENGINE_FAILED;
    else
        return true;
    return false;
}

static inline void pace_count(struct pace *pace, struct pivot pivot) {
    pace->steps++;
    if (pace->request->stepped)
        pace->request->stepped(pace->request->user, &pivot);
}
