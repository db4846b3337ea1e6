/* The one table of search directions. */
#pragma once

#include "engines/descent/direction/direction.h"

/* "auto", then the directions; NULL past the last. */
const char *direction_name(int64_t index);

const struct direction *direction_named(const char *name);
