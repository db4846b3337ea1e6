/* The MPS format, fixed and free, and its extension QPS. */
#pragma once

#include "io/export.h"
#include "io/input.h"

/* Whether the file begins with NAME and ROWS: in the public collections, many have no suffix. */
bool mps_recognizes(const char *path);

/* Collective. */
success mps_read(const struct input *input);

success mps_write(const struct export *export);
