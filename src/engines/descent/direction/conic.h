/* Conjugate gradients on a conic model of the function, or of its arcsine (Al-Haj Saeed and Ahmed,
 * 2008). docs/descent.md derives the formulas. */
#pragma once

#include "engines/descent/direction/direction.h"

extern const struct direction conic_direction, nonconic_direction;
