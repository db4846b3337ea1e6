/* The CPLEX LP format. */
#pragma once

#include "io/export.h"
#include "io/input.h"

/* Collective. */
success lp_read(const struct input *input);

success lp_write(const struct export *export);
