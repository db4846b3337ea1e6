#include "core/vector.h"
#include "methods/branch_and_bound/heuristics.h"
#include "methods/branch_and_bound/search.h"

enum { MOST_NODES = 500 };

static const double least_fixed_share = 0.4;

/* Returns whether enough is fixed, and not all. */
static bool narrow(const struct stage *stage, bool uses_incumbent, struct frontier *frontier) {
    int64_t open = 0, fixed = 0;
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k], source = stage->presolve.source_of[j];
        double x = stage->x[j], other = uses_incumbent ? stage->incumbent->x[source] : x;
        double *lower = &frontier->lower[source], *upper = &frontier->upper[source];
        if (*lower == *upper)
            continue;
        *lower = fmax(*lower, fmin(round_down(fmin(x, other)), *upper));
        *upper = fmin(*upper, fmax(round_up(fmax(x, other)), *lower));
        fixed += *lower == *upper;
        open++;
    }
    return fixed < open && (double)fixed >= least_fixed_share * (double)open;
}

success search_neighbourhood(struct stage *stage, bool uses_incumbent, int64_t steps) {
    const struct frontier *whole = stage->frontier;
    int64_t n = stage->presolve.source_columns;
    if (uses_incumbent && !incumbent_exists(stage->incumbent))
        return OK;
    struct frontier part;
    success ok = frontier_create(&part, stage->incumbent);
    if (ok) {
        vector_copy(n, whole->lower, part.lower);
        vector_copy(n, whole->upper, part.upper);
        memcpy(part.pseudocosts, whole->pseudocosts, (size_t)(n + 1) * sizeof(struct pseudocost));
        tree_raise(&part.tree,
                   fmin(tree_bound(&whole->tree), stage_bound(stage))); /* to stop there */
        struct budget budget = {MOST_NODES, stage->run->solution->summary.steps + steps};
        ok = !narrow(stage, uses_incumbent, &part) || search_frontier(&part, &budget);
    }
    frontier_free(&part);
    return ok;
}
