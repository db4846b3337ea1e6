#pragma once

#include "core/error.h"

struct log {
    wedge_log_function *function; /* NULL for silence, as on every rank but 0 */
    void *user;
};

void log_line(const struct log *log, wedge_log_level level, const char *format, ...)
    PRINTF_LIKE(3, 4);
