/* Claims from the end of a local solve. Each is put in the run's solution without ending the run,
 * so that it stands unless a later solve does better. */
#pragma once

#include "methods/nonlinear/state.h"

success claim_local_optimum(const struct scaled_nlp *nlp, const struct nlp_point *point);
success claim_local_infeasibility(const struct scaled_nlp *nlp, const struct nlp_point *point);

/* Restores the status of an optimum, after a stop has overwritten it. */
void claim_optimal_status(struct run *run);

/* From the best point's foothold, along the last step. */
void claim_last_stride(const struct nlp_state *state);

/* Leaves only the best point, for a run that has stopped or failed. */
void claim_best_point(const struct nlp_state *state);
