/* Steepest descent and the conjugate gradients (Iqbal, 7.3.1 and 7.3.2). */
#pragma once

#include "engines/descent/direction/direction.h"

extern const struct direction steepest_direction, fletcher_reeves_direction,
    polak_ribiere_direction, hestenes_stiefel_direction;
