/* The parts of a checkpoint that the integer methods share. Each serves for saving and loading. */
#pragma once

#include "methods/integer/incumbent.h"
#include "model/archive.h"

/* `length` when saving; when loading, that of the stored array, or 0. */
int64_t listed_length(const struct archive *archive, const char *name, int64_t length);

/* A loaded point must pass the rows again. */
success archive_incumbent(struct archive *archive, struct incumbent *incumbent);

success archive_cuts(struct archive *archive, struct row_set *cuts);
