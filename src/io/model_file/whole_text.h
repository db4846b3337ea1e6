/* The text of a model file, which every rank holds whole. */
#pragma once

#include "io/input.h"

/* Fails with `code` if a model file may not have so many bytes. */
success whole_text_check_size(const char *path, int64_t bytes, wedge_error code,
                              struct error *error);

/* Collective. Rank 0 reads the file, and every rank gets it as UTF-8, in an empty text. */
success whole_text_read(const struct input *input, struct text *text);
