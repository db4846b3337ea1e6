/* Checks on the rows that all ranks make together. Every function is collective. */
#pragma once

#include "comm/comm.h"
#include "model/problem.h"

/* Numbers each rank's block after the problem's rows, checks its structure, and adds it. */
success distributed_add_block(const struct comm *comm, struct problem *problem,
                              const struct row_block *given);

/* Refuses limits that are NaN, and counts the kinds of row. */
success validate_limits(const struct comm *comm, const struct problem *problem,
                        struct limit_counts *found);

/* Refuses coefficients that are not finite, naming the first. This is a whole pass, so a solve runs
 * it only once one of its own passes has met such a number. */
success validate_coefficients(const struct comm *comm, const struct problem *problem);
