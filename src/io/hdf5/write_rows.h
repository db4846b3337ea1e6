/* The entries of a problem file that grow with its rows. */
#pragma once

#include "io/export.h"
#include "io/hdf5/layout.h"

enum row_part {
    PART_VALUES,
    PART_INDICES,
    PART_POINTERS,
    PART_LOWER,
    PART_UPPER,
    PART_NAMES,
    ROW_PARTS
};

struct row_layout {
    bool is_dense, has_lower, has_upper;
    int64_t entry_count; /* of sparse rows */
    int64_t name_size;   /* 0 if all names are the default */
    int64_t offsets[ROW_PARTS];
};

/* These are called in this order, and the last one once HDF5 has closed the file. */
success rows_measure(const struct export *export, struct row_layout *layout);
double rows_bytes(const struct problem *problem, const struct row_layout *layout);
success rows_reserve(struct file *file, const struct problem *problem, struct row_layout *layout);
success rows_write(const struct export *export, const struct row_layout *layout);
