/* Reliability branching (Achterberg, Koch and Martin, 2005): a variable is judged by its
 * pseudocosts, once strong branching has measured them a few times. */
#pragma once

#include "methods/branch_and_bound/stage.h"

struct brancher {
    struct stage *stage;
    struct ranked *candidates;
    int64_t steps;    /* spent on strong branching */
    int64_t reliable; /* measurements on each side that make a pseudocost so */
};

/* The children are x <= value and x >= value + 1. */
struct split {
    int32_t column; /* -1 if strong branching tightened the domain instead */
    double value;
    double bounds[2];
};

/* The relaxation must be solved, and not integral. */
success choose_split(struct brancher *brancher, struct split *split);

/* For a column of the MIP: the cost of a unit move, and the bounds that the branch tightened. */
void pseudocost_learn(struct frontier *frontier, int32_t column, bool is_up, double cost,
                      int64_t deductions);

/* For a column of the stage. */
double pseudocost(const struct stage *stage, int32_t column, bool is_up);
