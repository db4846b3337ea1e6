/* The .model format, for problems that people type. */
#pragma once

#include "io/export.h"
#include "io/input.h"

/* A first line that begins so gives the problem its name. */
#define MODEL_TITLE_LEAD "# problem: "

/* Collective. */
success model_file_read(const struct input *input);

success model_file_write(const struct export *export);
