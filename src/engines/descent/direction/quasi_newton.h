/* Directions from an inverse Hessian that is learnt from the steps (Iqbal, 7.3.4). */
#pragma once

#include "engines/descent/direction/direction.h"

extern const struct direction bfgs_direction, dfp_direction, sr1_direction;
