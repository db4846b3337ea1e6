/* Directions from the exact Hessian (Iqbal, 7.3.3 and 7.3.5). */
#pragma once

#include "engines/descent/direction/direction.h"

extern const struct direction newton_direction, trust_region_direction;
