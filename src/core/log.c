#include "core/log.h"

#include <stdarg.h>
#include <stdio.h>

void log_line(const struct log *log, wedge_log_level level, const char *format, ...) {
    if (!log->function)
        return;
    char line[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    log->function(log->user, level, line);
}
