/* The checkpoint of one solve. Only rank 0 reads and writes it. */
#pragma once

#include "io/hdf5/checkpoint_file.h"
#include "run/context.h"
#include "run/saved_state.h"

struct checkpoint {
    wedge_context *context;
    const char *path; /* NULL if none is asked for */
    const struct summary *summary;
    struct checkpoint_label label; /* as read, and then as last written; no method if not resumed */
    struct checkpointer checkpointer;
    bool is_failing; /* the last write failed, and the user has been told */
};

/* Collective. Checks that the path can be written and, with the option "resume", reads what is
 * there. The caller calls checkpoint_forget, also after a failure. */
success checkpoint_open(struct checkpoint *checkpoint, wedge_context *context,
                        const struct problem *problem, const struct summary *summary);

/* Writes the last safe point of the method that the summary names. A failure is only a warning. */
void checkpoint_write(struct checkpoint *checkpoint);

/* Frees the states in memory. The next method starts with none. */
void checkpoint_forget(struct checkpoint *checkpoint);
