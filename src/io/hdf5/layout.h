/* Large datasets are only laid out with HDF5, and then written straight to their place, so that a
 * full disk is a plain error and never meets HDF5 halfway through a close. */
#pragma once

#include "io/hdf5/dataset.h"
#include "io/output.h"

/* Refuses at once a file that the disk has no room for. */
success layout_check_room(const struct output *output, double bytes);

/* Creates a problem's file in the output's temporary one, with its format and sense. */
success layout_create(struct file *file, const struct output *output, bool maximize);

/* Makes room for a dataset without writing it, and gives its place in the file. */
success layout_reserve(struct file *file, struct dataset dataset, hid_t type, int64_t *offset);

/* Creates the group of a CSR matrix. */
success layout_sparse_group(struct file *file, const char *name, int64_t rows, int64_t columns);

/* A list of strings, and a single one. */
success layout_write_texts(struct file *file, const char *name, int64_t count, char *const *texts);
success layout_write_text(struct file *file, const char *name, const char *text);
