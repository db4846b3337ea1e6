/* Claims from the end of a local solve. Each is put in the run's solution without ending the run,
 * so that it stands unless a later solve does better. */
#pragma once

#include "methods/nonlinear/state.h"

bool claim_local_optimum(const struct view *view, const struct point *point);
bool claim_local_infeasibility(const struct view *view, const struct point *point);

/* Restores the status of an optimum, after a stop has overwritten it. */
void claim_optimal_status(struct run *run);

/* From the record's foothold, along the last step. */
void claim_last_stride(const struct course *course);

/* Leaves only the best point, for a run that has stopped or failed. */
void claim_best_point(const struct course *course);
