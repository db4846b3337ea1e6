/* A file that is written beside its target and renamed into place, so that a failed run leaves the
 * old one whole. */
#pragma once

#include "core/error.h"

#include <limits.h>

struct output {
    const char *path; /* as the user gave it */
    char target[PATH_MAX], temporary[PATH_MAX + 64];
    int descriptor; /* -1 when closed */
    int64_t length; /* of what was appended */
    struct error *error;
};

/* A path that cannot be written is WEDGE_ERROR_ARGUMENT. */
success output_open(struct output *output, const char *path, struct error *error);

/* Opens, on another rank, the temporary file of an output that was copied from the first. */
success output_join(struct output *output, const char *path, struct error *error);

success output_write_at(struct output *output, const void *bytes, int64_t count, int64_t offset);
success output_append(struct output *output, const void *bytes, int64_t count);

/* Syncs and closes. */
success output_close(struct output *output);

/* Closes, and renames into place if `keep`; otherwise, or on failure, removes the temporary file.
 */
success output_finish(struct output *output, bool keep);

success output_whole_file(const char *path, const void *bytes, int64_t count, struct error *error);

/* Removes the temporary files that killed runs left while writing this path. */
void output_remove_leftovers(const char *path);
