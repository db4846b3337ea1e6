/* The search for a start at which every function is defined. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"

/* Evaluates the point at x. Where that is undefined, tries the nearest point that meets the listed
 * linear rows, since those often mark out the domain, and then draws ever further around it. The
 * point's value is NaN if all that fails. */
success domain_enter(struct scaled_nlp *nlp, const double *x, struct nlp_point *point);
