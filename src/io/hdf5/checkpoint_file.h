/* Checkpoints in HDF5. docs/reference/output-files.md gives the layout. */
#pragma once

#include "distributed/fingerprint.h"
#include "model/archive.h"
#include "model/solution.h"

enum { CHECKPOINT_FORMAT = 1 };

struct checkpoint_label {
    struct fingerprint fingerprint;
    char method[LABEL_SIZE];
    int64_t sweeps, steps, nodes; /* when it was written, which may be after its safe point */
};

/* Writes beside the path, syncs, and renames into place. */
success checkpoint_file_write(const char *path, const struct checkpoint_label *label,
                              const struct archive *state, struct error *error);

/* Fills an empty archive. A file that is damaged in any way is WEDGE_ERROR_INPUT. */
success checkpoint_file_read(const char *path, struct checkpoint_label *label,
                             struct archive *state, struct error *error);
