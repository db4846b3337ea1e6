/* Attributes. A reader leaves its result alone if the attribute is missing. */
#pragma once

#include "core/memory.h"
#include "io/hdf5/file.h"

success attribute_read_numbers(struct file *file, hid_t owner, const char *name, int64_t count,
                               double *values);
success attribute_read_text(struct file *file, hid_t owner, const char *name, struct arena *arena,
                            const char **text);

/* A scalar if `count` is 1. */
success attribute_write(struct file *file, hid_t owner, const char *name, hid_t type, int64_t count,
                        const void *values);
success attribute_write_text(struct file *file, hid_t owner, const char *name, const char *text);

/* The attribute wedge_format of the whole file. One that is newer than `newest` is refused. */
success attribute_check_format(struct file *file, int newest);
success attribute_write_format(struct file *file, int version);

/* The type of a UTF-8 string of any length, as h5py writes it; negative on failure. */
hid_t text_type(struct file *file);
