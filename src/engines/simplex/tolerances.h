/* Fits the tableau's tolerances, which are scaled, to the one that was asked for on the unscaled
 * problem: tighter where an optimum would not hold there, wider where only rounding is left. */
#pragma once

#include "engines/simplex/tableau.h"

/* The largest unscaled residual that a conclusion may rest on. */
double allowed_residual(const struct tableau *tableau);

/* Whether a variable's violation is too small, scaled and unscaled, to call a problem infeasible
 * for; and widening its tolerance to cover it. */
bool violation_is_slight(const struct tableau *tableau, int32_t variable);
bool all_violations_are_slight(const struct tableau *tableau);
void tolerate_violation(struct tableau *tableau, int32_t variable);

/* Tolerates the violations if all are at the level of rounding, and says whether they are. */
bool tolerate_rounding(struct tableau *tableau);

/* For a first phase that ends without a proof: tightens the dual tolerances, or else tolerates
 * rounding. Returns whether anything changed. */
bool sharpen_or_tolerate(struct tableau *tableau);

/* Moves x onto the bounds that it passes by next to nothing, or by more than a claim may. The
 * latter is rounding in rows of large values, which can take it. */
void snap_to_bounds(struct tableau *tableau);

/* Tightens each tolerance to what the unscaled residuals at the current point allow. */
void tighten_tolerances(struct tableau *tableau);
