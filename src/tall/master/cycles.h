#pragma once

#include "tall/master/primal_iterate.h"

/* Runs the paper's cycles on the list while they pay, up to `limit` of them. The constraints that
 * the last one met are left active, for the exchanges to start from. */
bool cycles_run(struct primal_iterate *iterate, int64_t limit);
