/* The parts of a problem that take more than one dataset to read. */
#pragma once

#include "io/hdf5/contents.h"
#include "io/input.h"
#include "model/entries.h"
#include "model/problem.h"

/* Collective. Adds this rank's share of /A, with its limits, to the problem. */
success read_rows(const struct input *input, struct file *file, const struct contents *contents);

/* Checks the entries of a CSR matrix's indptr for these rows, and the one after them. */
success check_pointers(const struct matrix *matrix, const int64_t *pointers, struct range rows,
                       struct error *error);

/* Appends the entries of a whole matrix, dense or CSR. Their columns are not checked. */
success read_entries(struct file *file, const struct matrix *matrix, struct entries *entries);

/* Collective. Adds the lines of /constraints after the rows of /A, and gives all rows their names.
 */
success read_constraints(const struct input *input, struct file *file,
                         const struct contents *contents);

/* Find x >= 0 with w = Mx + q >= 0 and x'w = 0. That is held as the problem: minimize x'(Mx + q)
 * subject to Mx >= -q and x >= 0. */
/* Sets the objective and the bounds. M is then read as the rows. */
success read_complementarity(struct file *file, const struct contents *contents,
                             struct problem *problem);
