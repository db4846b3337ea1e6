/* Other starts for a course. Each function sets the next one, or returns false if none is left. */
#pragma once

#include "methods/nonlinear/state.h"

/* After a solve that found no optimum: first from the same point with fresh scales, if it may stay,
 * and then from ever further around the given start. A method that keeps its rows may not jump. */
bool starts_retry(struct course *course, bool may_stay);

/* After a local optimum, in the hope of a lower one, if that is wanted and cheap. */
bool starts_explore(struct course *course);
