/* The tree search: best bound first, with plunges, and a restart on a smaller program whenever many
 * variables have been fixed for good. */
#pragma once

#include "methods/branch_and_bound/frontier.h"

/* For a search that is only a heuristic. It counts no nodes, reports no bound and saves nothing. */
struct budget {
    int64_t nodes, last_step;
};

/* Goes on until the frontier is empty or within the gap, its relaxation turns out unbounded, or the
 * run or the budget ends. The main search has NULL for a budget. */
success search_frontier(struct frontier *frontier, const struct budget *budget);
