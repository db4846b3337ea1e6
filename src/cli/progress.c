#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* A log gets each of the first sweeps, and after that a line now and then. */
enum { EAGER_LINES = 30 };
static const double terminal_interval = 0.1, log_interval = 5;

struct progress_printer progress_printer(void) {
    return (struct progress_printer){.is_terminal = isatty(STDERR_FILENO)};
}

static bool is_due(const struct progress_printer *printer, double sweeps, double seconds) {
    double interval = printer->is_terminal ? terminal_interval : log_interval;
    return (sweeps > printer->last_sweeps && printer->lines < EAGER_LINES) ||
           seconds - printer->last_seconds >= interval;
}

static void format_value(char *text, size_t size, double value) {
    if (isfinite(value))
        snprintf(text, size, "%.8g", value + 0.0);
    else
        snprintf(text, size, "-");
}

int print_progress(void *user, const wedge_progress *progress) {
    struct progress_printer *printer = user;
    double sweeps = wedge_progress_number(progress, "sweeps");
    double seconds = wedge_progress_number(progress, "seconds");
    if (!is_due(printer, sweeps, seconds))
        return 0;
    char objective[32], bound[32];
    format_value(objective, sizeof objective, wedge_progress_number(progress, "objective"));
    format_value(bound, sizeof bound, wedge_progress_number(progress, "bound"));
    fprintf(stderr, "%ssweep %-3.0f objective %-14s bound %-14s listed %-5.0f %.2f s%s",
            printer->is_terminal ? "\r" : "", sweeps, objective, bound,
            wedge_progress_number(progress, "listed_rows"), seconds,
            printer->is_terminal ? "\033[K" : "\n");
    *printer = (struct progress_printer){printer->is_terminal, printer->lines + 1, sweeps, seconds};
    return 0;
}

void end_progress(const struct progress_printer *printer) {
    if (printer->is_terminal && printer->lines > 0)
        fputc('\n', stderr);
}
