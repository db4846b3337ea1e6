/* The one table of line searches. */
#pragma once

#include "engines/descent/line_search/search.h"

/* "auto", then the line searches; NULL past the last. */
const char *line_search_name(int64_t index);

/* NULL for "auto", which depends on the direction. */
search_function *line_search_named(const char *name);
