/* A virtual dataset is stitched together from other files. HDF5 reads the part of a file that is
 * gone as fill values, without a word, and those would be solved as if they were the problem. */
#pragma once

#include "io/hdf5/file.h"

/* Refuses a virtual dataset if one of its sources cannot be opened. Any other dataset passes. */
success virtual_sources_check(struct file *file, hid_t dataset, hid_t properties, const char *name);
