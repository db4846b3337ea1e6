/* The best claim so far, and what to try after each local solve: an escape, a restart, another
 * start in the hope of a lower optimum, or nothing more. */
#pragma once

#include "methods/nonlinear/state.h"

enum worth { NO_CLAIM, INFEASIBLE_POINT, DOUBTFUL_OPTIMUM, OPTIMUM };

struct best_result {
    struct nlp_state *state;
    bool rows_are_convex;
    enum worth worth;
    double measure;      /* of the claim: the lower, the better */
    bool is_minimum;     /* the claim is an optimum from which no escape was found */
    const char *trouble; /* the reason, should the run fail */
};

success best_result_create(struct best_result *result, struct nlp_state *state);

/* Takes the end of a solve, which is feasible only if it meets the unlisted rows too. Either sets
 * the state's next start or ends the run. */
success best_result_settle(struct best_result *result, struct local *local);

/* The same for a solve that could not begin. */
void best_result_give_up(struct best_result *result, const char *trouble);

/* Completes the solution of a run that is over. */
void best_result_close(const struct best_result *result);
