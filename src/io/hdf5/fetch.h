/* Brings a rank's part of a large dataset into memory, by the cheapest way that is safe:
 *
 * - mapped, if it lies in the file as it would in memory, on a local file system;
 * - by collective MPI-IO, if it is contiguous on a shared file system;
 * - else by each rank's own reads. HDF5 gives up collective reads for converted or compressed data,
 *   and a damaged chunk would leave the other ranks waiting. */
#pragma once

#include "io/hdf5/dataset.h"
#include "io/input.h"

/* Collective. `type` is a native one. The values live as long as the problem. */
success fetch_slab(const struct input *input, struct file *file, const struct dataset *dataset,
                   struct slab slab, hid_t type, const void **values);

/* Collective. The same for these columns of a matrix of doubles, which become rows. */
success fetch_transposed(const struct input *input, struct file *file,
                         const struct dataset *dataset, struct range columns, const void **values);
