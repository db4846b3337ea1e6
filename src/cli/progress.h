/* Progress on standard error: one updating line on a terminal, plain lines in a log. */
#pragma once

#include <stdbool.h>
#include <wedge/wedge.h>

struct progress_printer {
    bool is_terminal;
    int lines;
    double last_sweeps, last_seconds;
};

struct progress_printer progress_printer(void);

/* A wedge_progress_function whose `user` is a printer. */
int print_progress(void *user, const wedge_progress *progress);

void end_progress(const struct progress_printer *printer);
