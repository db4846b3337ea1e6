#pragma once

#include "model/problem.h"
#include "model/solution.h"

/* Copies the names of the columns and of the rows that it lists, so that the solution stands alone.
 */
success name_solution(const struct problem *problem, struct solution *solution);
