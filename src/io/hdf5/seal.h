/* A checksum of a whole HDF5 file, in a line of text after its end, where HDF5 does not look. */
#pragma once

#include "core/text.h"

success seal_append(struct text *bytes);

/* Fails only if the file cannot be read. */
success seal_check(const char *path, bool *holds, struct error *error);
