#pragma once

#include "tall/master/master.h"

/* Derivatives cannot tell a minimum from a point such as 0 for x^3 or -x^4. This tries a few points
 * of the shortlist's feasible set around the target, and makes the first lower one the target. */
success probe_around_target(struct master *master, bool *found_lower);
