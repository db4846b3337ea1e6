/* The ratio tests of sensitivity analysis, on an optimal tableau. The results are unscaled. */
#pragma once

#include "engines/simplex/tableau.h"

struct ranging ranging_of_cost(struct tableau *tableau, int32_t column);
struct ranging ranging_of_value(struct tableau *tableau, int32_t nonbasic);
