/* A .nl file as the AMPL solver library can open it, with a header that will not make it exit. */
#pragma once

#include "io/input.h"

struct nl_source {
    const char *path; /* of the file if it is binary, or else of a clean copy in memory */
    int descriptor;   /* of the copy; -1 for none */
    char copy_path[32];
};

/* The caller closes the source, also after a failure. */
success source_open(struct nl_source *source, const struct input *input);
void source_close(struct nl_source *source);
