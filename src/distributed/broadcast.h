#pragma once

#include "comm/comm.h"
#include "model/solution.h"

/* Collective. Copies rank 0's solution, but for its names, into the empty ones of the others. */
bool spread_solution(const struct team *team, struct solution *solution);
