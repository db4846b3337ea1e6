#pragma once

#include "comm/comm.h"
#include "model/solution.h"

/* Collective. Copies rank 0's solution, but for its names, into the empty ones of the others. */
success broadcast_solution(const struct comm *comm, struct solution *solution);
