/* A visit to an HDF5 file: HDF5 prints nothing during it, and it closes what it opened. Errors name
 * the entry but not the file. */
#pragma once

#include "core/text.h"

#include <hdf5.h>

struct file {
    hid_t id;
    struct error *error;
    hid_t *handles;
    int64_t handle_count, handle_capacity;
    H5E_auto2_t caller_printer;
    void *caller_printer_data;
};

/* Begins a visit with no file yet. */
void file_enter(struct file *file, struct error *error);

/* Ends it. Returns `ok`, having put `path`, if given, before any error. */
success file_leave(struct file *file, success ok, const char *path);

/* The same after writing, where a failure of HDF5 is the machine's fault and not the input's. */
success file_leave_written(struct file *file, success ok, const char *path);

/* Locks fail on some cluster file systems, and files that are renamed into place need none. */
success file_avoid_locks(const struct file *file, hid_t access);

/* Opens for reading. With a communicator, it is collective and uses MPI-IO. */
success file_open(struct file *file, const char *path, MPI_Comm communicator);

/* Creates a file in memory, so that a full disk never meets HDF5 halfway through a close. */
success file_create_in_memory(struct file *file);

/* Copies out the bytes of such a file. */
success file_take_image(struct file *file, struct text *bytes);

/* Fails with "<name>: <what>: " and HDF5's own innermost cause. */
success file_fail(const struct file *file, const char *name, const char *what);

/* Checks the result of a call, taking the blame for `name`. */
success file_check(const struct file *file, int64_t result, const char *name);

/* Checks a new handle, and closes it at the end of the visit. Returns it, or a negative number. */
hid_t file_keep(struct file *file, hid_t handle, const char *name);

/* Closes the handles kept since `handle_count` was `mark`. */
success file_release(struct file *file, int64_t mark);
