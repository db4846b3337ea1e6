/* Multistart. Each function sets the next start, or returns false if none is left. */
#pragma once

#include "methods/nonlinear/state.h"
#include "model/problem.h"

/* After a solve that found no optimum: first from the same point with fresh scales, if it may stay,
 * and then from ever further around the given start. A method that keeps its rows may not jump. */
bool multistart_retry(struct nlp_state *state, bool may_stay);

/* After a local optimum, in the hope of a lower one, if that is wanted and cheap. */
bool multistart_explore(struct nlp_state *state);

/* Draws x within the bounds, up to `radius` times each variable's size from the center. An even
 * `draw` only raises the variables, which is the way into the domain of log and sqrt. */
void random_start(const struct problem *problem, const double *center, double radius, int64_t draw,
                  double *x);
