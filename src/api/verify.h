/* What the check and the classification of a stored solution share. */
#pragma once

#include "core/options.h"
#include "distributed/validation.h"
#include "model/solution.h"

/* Fails unless the solution has the problem's sizes. */
bool check_comparable(const struct problem *problem, const struct summary *summary,
                      struct error *error);

/* The part of the solution's conclusion that only a new search could check; NULL if none. */
const char *unchecked_part(const struct problem *problem, const struct options *options,
                           const struct limit_counts *limits, const struct solution *solution);
