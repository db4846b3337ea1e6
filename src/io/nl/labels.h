/* The names in the .col and .row files beside a .nl file. */
#pragma once

#include "io/input.h"

/* Gives the problem those names that are there. Its rows must be in place. */
success labels_read(const struct input *input, int64_t objectives);
