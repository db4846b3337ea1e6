/* How much memory this process can count on. */
#include "core/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ALWAYS_FITS = 32 << 20, LINE_SIZE = 1024 };

/* The least limit on the way from a control group up to its root. `path` is cut as it goes. */
static double group_limit(const char *root, char *path, const char *name) {
    double least = INFINITY;
    for (char *end = path + strcspn(path, "\n"); end; end = strrchr(path, '/')) {
        char file[2 * LINE_SIZE], text[32] = "";
        *end = '\0';
        snprintf(file, sizeof file, "/sys/fs/cgroup%s%s/%s", root, path, name);
        FILE *stream = fopen(file, "re");
        if (!stream)
            continue;
        double limit = fgets(text, sizeof text, stream) ? strtod(text, NULL) : 0;
        least = limit > 0 ? fmin(least, limit) : least;
        fclose(stream);
    }
    return least;
}

/* What SLURM or a container allows, through either version of Linux's control groups. */
static double allowed_bytes(void) {
    double least = INFINITY;
    FILE *stream = fopen("/proc/self/cgroup", "re");
    if (!stream)
        return least;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, stream);) {
        char *old = strstr(line, ":memory:");
        if (old)
            least = fmin(least,
                         group_limit("/memory", old + strlen(":memory:"), "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            least = fmin(least, group_limit("", line + 3, "memory.max"));
    }
    fclose(stream);
    return least;
}

success memory_check_fits(double bytes, const char *what, struct error *error) {
    if (bytes <= ALWAYS_FITS)
        return OK;
    double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double allowed = fmin(installed, allowed_bytes());
    return bytes <= allowed ||
           FAIL_INPUT(error, "%s: too large: it needs %.3g GB of memory and %s %.3g GB", what,
                      bytes / 1e9, allowed < installed ? "this job is allowed" : "this machine has",
                      allowed / 1e9);
}
