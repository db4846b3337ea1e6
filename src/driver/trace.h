/* Writes a method's steps as CSV. */
#pragma once

#include "io/output.h"
#include "run/run.h"

struct trace {
    struct output output;
    struct text pending;
    struct names columns;
    bool failed;
};

/* The caller finishes the trace, also after a failure. */
success trace_open(struct trace *trace, const char *path, const struct problem *problem);

/* `user` is the trace. A failure shows in trace_finish. */
void trace_step(void *user, const struct step *step);

success trace_finish(struct trace *trace, bool keep);
