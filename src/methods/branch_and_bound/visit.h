/* The work at one node: bound it, and close or split it. */
#pragma once

#include "methods/branch_and_bound/branching.h"
#include "methods/branch_and_bound/heuristics.h"

enum fate {
    NODE_CLOSED,
    NODE_SPLIT,
    NODE_UNFINISHED, /* the run is over */
    NODE_ABANDONED   /* rounding errors left it undecided */
};

struct visit {
    struct tree_node *node;
    int64_t number;
    enum fate fate;
    struct split split;
};

/* Raises the node's bound, and fills in the fate. */
success visit_node(struct visit *visit, struct brancher *brancher, struct schedule *schedule);
