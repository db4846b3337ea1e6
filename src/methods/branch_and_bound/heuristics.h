/* When to look for better points, and how. */
#pragma once

#include "methods/branch_and_bound/stage.h"

struct schedule {
    bool is_aside; /* the search is itself a heuristic */
    int64_t turn, next_node;
    int64_t steps, successes;
};

/* Each needs a solved relaxation, and leaves the outcome of solving it again. */
success heuristics_before_cuts(struct schedule *schedule, struct stage *stage);
success heuristics_after_cuts(struct schedule *schedule, struct stage *stage);
success heuristics_at_node(struct schedule *schedule, struct stage *stage, int64_t nodes);

/* Heuristics that walk from the optimum of a relaxation toward an integer point. Each offers what
 * it finds to the incumbent, and leaves the domain as it was. */
enum dive_rule { DIVE_BY_LOCKS, DIVE_BY_LENGTH, DIVE_BY_PSEUDOCOST, DIVE_TO_INCUMBENT, DIVE_RULES };

/* Rounds the variables one at a time, and propagates each. */
success round_and_propagate(struct stage *stage);

/* Rounds one variable and solves again, until about `steps` are spent. Ends by solving the
 * relaxation that it started from. */
success dive(struct stage *stage, enum dive_rule rule, int64_t steps);

/* The feasibility pump (Fischetti, Glover and Lodi, 2005): rounds the optimum of the relaxation,
 * finds the point of the relaxation nearest to that, and repeats. The objective fades out of the
 * distance (Achterberg and Berthold, 2007). Ends by solving the relaxation that it started from. */
success pump(struct stage *stage, int64_t steps);

/* A short search of its own, in which most integer variables are fixed: those on which the optimum
 * of the relaxation agrees with the incumbent (Danna, Rothberg and Le Pape, 2005), or without
 * `uses_incumbent` those that are whole there (Berthold, 2014). */
success search_neighbourhood(struct stage *stage, bool uses_incumbent, int64_t steps);
