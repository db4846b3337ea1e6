/* The KKT residuals of a point and its y, in the user's units and relative to the sizes
 * that the verifier uses. The multipliers of the bounds follow from y. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"

/* The size of a slope along a variable that counts as ordinary. It shrinks with a faint objective,
 * and where the variable is far out: the slope of log x at 1e9 still has much to give. */
double residuals_slope_unit(const struct scaled_nlp *nlp, const struct nlp_point *point, int64_t j);

/* The bounds' multipliers, on the scale of the scaled NLP's objective. */
void residuals_bound_multipliers(const struct scaled_nlp *nlp, const struct nlp_point *point,
                                 double *z);

/* The largest of the verifier's three. */
double residuals_largest(const struct scaled_nlp *nlp, const struct nlp_point *point);

/* What a method stops by: the same in the smaller units above, which rounding can put out of reach,
 * so a solve that stalls is judged by residuals_largest instead. */
double residuals_for_aim(const struct scaled_nlp *nlp, const struct nlp_point *point);

double residuals_primal(const struct scaled_nlp *nlp, const struct nlp_point *point);

bool residuals_meet_linear_rows(const struct scaled_nlp *nlp, const struct nlp_point *point);

/* How far y is from showing the point stationary for the violation: J'y + z = 0, with y positive
 * only at or below lower limits and negative only at or above upper ones. Infinite unless y rests
 * on a violated row. `z` may be NULL. */
double residuals_of_violation(const struct scaled_nlp *nlp, const struct nlp_point *point,
                              double *z);
