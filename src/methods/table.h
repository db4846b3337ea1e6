/* The one table of methods. */
#pragma once

#include "methods/method.h"

/* "auto", then the methods; NULL past the last. */
const char *method_name(int64_t index);

/* NULL for "auto" and for a name that is not in the table. */
const struct method *method_named(const char *name);
