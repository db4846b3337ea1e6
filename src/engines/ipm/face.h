/* From an interior point to the optimal face, where a constraint that presses no limit has a
 * multiplier of exactly 0. `pressed` holds 1 for a constraint on its lower limit or an equality, -1
 * for one on its upper limit, and else 0. */
#pragma once

#include "engines/ipm/candidate.h"
#include "engines/ipm/equations.h"

/* `direction` is the step that led to the iterate. */
void face_guess(const struct ipm_iterate *iterate, const struct primal_dual *direction,
                const struct ipm_part *part, double *pressed);

/* The iterate without the multipliers of the rows that are not pressed. */
void face_purify(const struct ipm_iterate *iterate, const struct ipm_part *part,
                 const double *pressed, struct ipm_candidate *candidate);

/* Moves a purified candidate to the nearest point that meets the optimality conditions with the
 * pressed constraints as equalities. Costs a factorization, and is false if that fails. */
bool face_polish(struct ipm_candidate *candidate, const struct ipm_part *part,
                 const double *pressed, struct equations *equations, struct sizes sizes);
