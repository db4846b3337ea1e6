/* What every reader of a problem is given. */
#pragma once

#include "comm/comm.h"
#include "core/log.h"
#include "core/options.h"
#include "model/problem.h"

struct input {
    const char *path;
    const struct comm *comm;
    const struct options *options;
    const struct log *log;
    struct problem *problem; /* empty, to be filled */
    struct error *error;
};

/* Fails, with the system's reason, unless the path is a file that can be read. */
success input_check_readable(const char *path, struct error *error);
