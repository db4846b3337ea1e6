/* What the caller of the library has set up: the ranks, the options, and where messages go. */
#pragma once

#include "comm/interrupt.h"
#include "core/log.h"
#include "core/options.h"

struct step;

struct wedge_context {
    struct error error;
    struct comm comm;
    struct interrupt interrupt;
    struct options options;
    struct log log;
    wedge_progress_function *progress;
    void *progress_user;
    void (*watch)(void *watcher, const struct step *step); /* NULL unless a plot wants the path */
    void *watcher;
};
