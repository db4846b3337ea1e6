/* What the methods within one solve share of its request: the count of steps, and when to stop. */
#pragma once

#include "engines/simplex/simplex.h"

struct iteration_budget {
    const struct simplex_request *request;
    int64_t steps;
    int64_t patience; /* the count of steps at which the current method gives up */
};

/* Sets the status if the answer is no. */
static inline bool budget_may_step(const struct iteration_budget *budget,
                                   enum simplex_status *status) {
    const struct simplex_request *request = budget->request;
    if (request->step_limit > 0 && budget->steps >= request->step_limit)
        *status = SIMPLEX_STEP_LIMIT;
    else if (request->may_step && !request->may_step(request->user))
        *status = SIMPLEX_INTERRUPTED;
    else if (budget->steps >= budget->patience)
        *status = SIMPLEX_FAILED;
    else
        return true;
    return false;
}

static inline void budget_count(struct iteration_budget *budget, struct pivot pivot) {
    budget->steps++;
    if (budget->request->stepped)
        budget->request->stepped(budget->request->user, &pivot);
}
