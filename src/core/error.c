#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, wedge_error code, const char *format, ...) {
    if (error->code != WEDGE_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->code = code;
}

void error_locate(struct error *error, const char *place) {
    if (error->code == WEDGE_OK || !place)
        return;
    struct error cause = *error;
    error_clear(error);
    error_set(error, cause.code, "%s: %s", place, cause.message);
}

void error_clear(struct error *error) {
    error->code = WEDGE_OK;
    error->message[0] = '\0';
}
