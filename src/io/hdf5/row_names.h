#pragma once

#include "io/hdf5/dataset.h"
#include "model/problem.h"

/* Keeps the dataset open, if it exists, for the problem to look up the names of its first `rows`
 * rows in. Takes over the names of the `later` ones. */
success row_names_attach(struct file *file, const struct dataset *names, int64_t rows,
                         struct names *later, struct problem *problem);
