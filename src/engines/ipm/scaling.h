#pragma once

#include "engines/ipm/part.h"

/* Sets the part's units, so that the non-zeros of each row and column of [Q A'; A 0] have a mean
 * size near 1. */
success choose_units(struct ipm_part *part);
