/* The .model format, for problems that people type. */
#pragma once

#include "io/input.h"

/* Collective. */
bool model_file_read(const struct input *input);
