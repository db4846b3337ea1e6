/* The variables of an LP file. Nearly any sign may be part of a name, and a new name makes a new
 * variable, so a slip in typing gives a valid file of another problem. New names are checked. */
#pragma once

#include "io/lp/scanner.h"

/* Reads a name, and adds its column if it is new. */
success lp_read_column(struct scanner *scanner, int64_t *column);

/* The same where a new name is unlikely: among the bounds or the integers. */
success lp_read_known_column(struct scanner *scanner, int64_t *column);
