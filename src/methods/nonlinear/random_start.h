/* Other starts, for when the given one is undefined or leads nowhere. */
#pragma once

#include "model/problem.h"

/* Draws x within the bounds, up to `radius` times each variable's size from the center. An even
 * `draw` only raises the variables, which is the way into the domain of log and sqrt. */
void random_start(const struct problem *problem, const double *center, double radius, int64_t draw,
                  double *x);
