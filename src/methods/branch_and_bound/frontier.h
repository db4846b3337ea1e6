/* All that a search has learned, in the columns of the MIP. Every point that is better than the
 * incumbent, or one as good as it, lies within the bounds, meets the cuts, and belongs to an open
 * node. A restart and a resume both go on from this alone. */
#pragma once

#include "methods/branch_and_bound/tree.h"
#include "methods/integer/incumbent.h"
#include "model/archive.h"

/* What a unit move of a variable has cost the objective, down and up. */
struct pseudocost {
    double sum[2], count[2];
};

struct frontier {
    struct arena arena;
    struct incumbent *incumbent;
    double *lower, *upper;
    struct row_set cuts;
    struct tree tree;
    double abandoned_bound;         /* the least of the nodes that rounding errors left undecided */
    struct pseudocost *pseudocosts; /* one more than the columns: the last is their total */
    bool is_unbounded;              /* the relaxation is, so any integer point ends the search */
};

/* Starts with the root as its one node. The caller frees the frontier, also after a failure. */
success frontier_create(struct frontier *frontier, struct incumbent *incumbent);
void frontier_free(struct frontier *frontier);

/* No point that is still to be found has a lower objective. */
static inline double frontier_bound(const struct frontier *frontier) {
    return fmin(tree_bound(&frontier->tree), frontier->abandoned_bound);
}

/* The state of a checkpoint, for run/saved_state.h. */
success frontier_archive(struct archive *archive, void *state);
