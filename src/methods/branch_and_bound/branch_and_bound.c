#include "methods/branch_and_bound/search.h"
#include "methods/integer/claims.h"
#include "methods/method.h"
#include "run/saved_state.h"

/* With rational data, a ray of the relaxation makes the problem unbounded as soon as it has one
 * integer point (Meyer, 1974). */
static success seek_any_point(struct frontier *frontier) {
    struct mip *mip = frontier->incumbent->mip;
    enum simplex_status status = SIMPLEX_FAILED;
    TRY(store_certificate(mip, &status));
    if (status == SIMPLEX_INFEASIBLE)
        tree_prune(&frontier->tree, -INFINITY);
    if (status != SIMPLEX_UNBOUNDED)
        return OK;
    incumbent_drop_objective(frontier->incumbent);
    return incumbent_exists(frontier->incumbent) || search_frontier(frontier, NULL);
}

static success search(struct frontier *frontier) {
    struct incumbent *incumbent = frontier->incumbent;
    struct run *run = incumbent->mip->run;
    TRY(run_restore(run, frontier_archive, frontier) && incumbent_offer_start(incumbent));
    TRY(frontier->is_unbounded || search_frontier(frontier, NULL));
    TRY(!frontier->is_unbounded || seek_any_point(frontier));
    TRY(incumbent_polish(incumbent));
    TRY(!run->is_over || run_save(run, frontier_archive, frontier));
    return claim_search(incumbent, frontier_bound(frontier), "the tree search");
}

static success solve(struct run *run) {
    if (run->problem_class->integers == 0)
        return solve_without_integers(run);
    struct mip mip;
    struct incumbent incumbent = {0};
    struct frontier frontier = {0};
    success ok = mip_create(&mip, run) && incumbent_create(&incumbent, &mip) &&
                 frontier_create(&frontier, &incumbent) && search(&frontier);
    frontier_free(&frontier);
    incumbent_free(&incumbent);
    mip_free(&mip);
    return ok;
}

const struct method branch_and_bound_method = {"branch-and-bound", LINEAR_ROWS | CONVEX_QUADRATIC,
                                               .solve = solve};
