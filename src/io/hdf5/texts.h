/* Strings of fixed or variable length, in datasets and attributes alike. */
#pragma once

#include "core/memory.h"
#include "io/hdf5/file.h"

/* Where the strings are: an attribute, or the `selection` of a dataset. */
struct string_source {
    const char *name;
    hid_t id, type, selection;
    int64_t count;
};

/* Returns the strings in the arena, without the blanks that pad them; NULL on failure. */
char **strings_read(struct file *file, const struct string_source *source, struct arena *arena);
