/* The multipliers at the end of a round. */
#pragma once

#include "engines/descent/minimizer.h"
#include "methods/sumt/composite.h"

/* A term's slope is a huge number times a tiny one, and so is mostly rounding in the last rounds.
 * This corrects the point's y by least squares on the gradient that the round has left. It borrows
 * the minimizer's matrix, and `work` for n numbers. */
void multipliers_refine(struct composite *composite, struct minimizer *minimizer, double *work);
