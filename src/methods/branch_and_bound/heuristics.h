/* When to look for better points, and how. */
#pragma once

#include "methods/branch_and_bound/stage.h"

struct schedule {
    bool is_aside; /* the search is itself a heuristic */
    int64_t turn, next_node;
    int64_t steps, successes;
};

/* Each needs a solved relaxation, and leaves the outcome of solving it again. */
bool heuristics_before_cuts(struct schedule *schedule, struct stage *stage);
bool heuristics_after_cuts(struct schedule *schedule, struct stage *stage);
bool heuristics_at_node(struct schedule *schedule, struct stage *stage, int64_t nodes);
