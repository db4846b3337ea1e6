/* Heuristics that walk from the optimum of a relaxation toward an integer point. Each offers what
 * it finds to the incumbent, and leaves the domain as it was. */
#pragma once

#include "methods/branch_and_bound/stage.h"

enum dive_rule { DIVE_BY_LOCKS, DIVE_BY_LENGTH, DIVE_BY_PSEUDOCOST, DIVE_TO_INCUMBENT, DIVE_RULES };

/* Rounds the variables one at a time, and propagates each. */
bool round_and_propagate(struct stage *stage);

/* Rounds one variable and solves again, until about `steps` are spent. Ends by solving the
 * relaxation that it started from. */
bool dive(struct stage *stage, enum dive_rule rule, int64_t steps);
