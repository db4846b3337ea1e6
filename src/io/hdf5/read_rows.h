#pragma once

#include "io/hdf5/contents.h"
#include "io/input.h"

/* Collective. Adds this rank's share of /A, with its limits, to the problem. */
bool read_rows(const struct input *input, struct file *file, const struct contents *contents);

/* Checks the entries of a CSR matrix's indptr for these rows, and the one after them. */
bool check_pointers(const struct matrix *matrix, const int64_t *pointers, struct range rows,
                    struct error *error);
