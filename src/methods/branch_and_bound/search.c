#include "methods/branch_and_bound/search.h"

#include "core/ranking.h"
#include "methods/branch_and_bound/root.h"
#include "methods/branch_and_bound/visit.h"
#include "run/saved_state.h"

enum { CUT_ROUNDS = 50, ASIDE_CUT_ROUNDS = 5, RELIABLE = 4, ASIDE_RELIABLE = 1 };

/* Past the first size, open nodes keep no basis. At the second, the search stops. */
static const int64_t bytes_with_bases = 500000000, most_bytes = 2000000000;

/* A plunge goes on while its bound is within this share of the way to the cutoff. */
static const double plunge_share = 0.3;

struct tree_search {
    struct frontier *frontier;
    const struct budget *budget;
    struct run *run;
    struct stage stage;
    struct brancher brancher;
    struct schedule schedule;
    int64_t nodes;
    bool has_endless_branches; /* some integer variable lacks a bound */
};

static bool may_go_on(const struct tree_search *search, double bound) {
    const struct budget *budget = search->budget;
    const struct incumbent *incumbent = search->frontier->incumbent;
    if (!budget)
        mip_report_bound(incumbent->mip,
                         fmin(fmin(bound, search->frontier->abandoned_bound), incumbent->value));
    if (bound == INFINITY || incumbent_is_near(incumbent, bound))
        return false;
    if (!budget && search->frontier->tree.bytes > most_bytes && !search->run->is_over)
        RUN_CONCLUDE(search->run, WEDGE_STOPPED, "The open nodes reached their limit of %.0f GB.",
                     (double)most_bytes / 1e9);
    return budget ? search->nodes < budget->nodes &&
                        search->run->solution->summary.steps < budget->last_step &&
                        run_may_go_on(search->run)
                  : run_may_visit_node(search->run);
}

static struct tree_node *make_child(struct tree_search *search, const struct visit *visit,
                                    bool is_up) {
    const struct stage *stage = &search->stage;
    const struct tree_node *parent = visit->node;
    struct split split = visit->split;
    struct tree_node *child = node_create(parent->depth + 1, search->run->error);
    if (!child)
        return NULL;
    for (int64_t d = 0; d < parent->depth; d++)
        child->path[d] = parent->path[d];
    struct bound down = at_most(stage->presolve.source_of[split.column], split.value);
    child->path[parent->depth] = is_up ? bound_opposite(down) : down;
    child->bound = fmax(parent->bound, split.bounds[is_up]);
    child->parent_objective = stage->relaxation.outcome.objective;
    child->move = fabs(split.value + is_up - stage->x[split.column]);
    /* The newest first is quicker, but could follow an endless branch for ever. */
    child->order = ++search->frontier->tree.made * (search->has_endless_branches ? 1 : -1);
    child->epoch = stage->relaxation.epoch;
    return child;
}

/* Gives a child the current basis to start from, unless it has one or memory is short. */
static void keep_basis(const struct tree_search *search, struct tree_node *node) {
    if (!node->basis && search->frontier->tree.bytes < bytes_with_bases)
        node->basis = stage_copy_basis(&search->stage, &node->basis_size);
}

static bool prefers_up(const struct stage *stage, struct split split) {
    double x = stage->x[split.column], drift = x - stage->root_x[split.column];
    if (fabs(drift) > 0.4)
        return drift > 0;
    return x - split.value > (stage->program->upper[split.column] == 1 ? 0.2 : 0.5);
}

static bool is_promising(const struct tree_search *search, const struct tree_node *node) {
    double least = fmin(tree_bound(&search->frontier->tree), node->bound);
    return !incumbent_is_near(search->frontier->incumbent, node->bound) &&
           !(node->bound > least + plunge_share * (stage_cutoff(&search->stage) - least));
}

/* The two children of the last split, while they are not in the tree. */
struct plunge {
    struct tree_node *next, *spare;
};

static success split_node(struct tree_search *search, const struct visit *visit,
                          struct plunge *plunge) {
    struct tree_node *old = plunge->spare;
    plunge->spare = NULL;
    TRY(!old || tree_push(&search->frontier->tree, old, search->run->error));
    bool is_up = prefers_up(&search->stage, visit->split);
    plunge->spare = make_child(search, visit, !is_up);
    plunge->next = make_child(search, visit, is_up);
    TRY(plunge->spare && plunge->next);
    keep_basis(search, plunge->spare);
    return OK;
}

static success visit_next(struct tree_search *search, struct plunge *plunge) {
    struct frontier *frontier = search->frontier;
    struct visit visit = {.node = plunge->next, .number = search->nodes++};
    plunge->next = NULL;
    success ok = visit_node(&visit, &search->brancher, &search->schedule);
    if (ok && visit.fate == NODE_UNFINISHED)
        return tree_push(&frontier->tree, visit.node, search->run->error);
    search->run->solution->summary.nodes += !search->budget;
    if (ok && visit.fate == NODE_ABANDONED)
        frontier->abandoned_bound = fmin(frontier->abandoned_bound, visit.node->bound);
    ok = ok && (visit.fate != NODE_SPLIT || split_node(search, &visit, plunge));
    node_free(visit.node);
    return ok;
}

/* Follows one child after another from the best open node, while they look good. */
static success plunge_once(struct tree_search *search) {
    struct tree *tree = &search->frontier->tree;
    struct plunge plunge = {tree_pop(tree), NULL};
    success ok = visit_next(search, &plunge);
    for (int64_t left = 2 * search->stage.integer_count + 10; ok && left > 0; left--) {
        if (!plunge.next)
            plunge = (struct plunge){plunge.spare, NULL};
        if (!plunge.next || !is_promising(search, plunge.next) ||
            !may_go_on(search, fmin(fmin(tree_bound(tree), plunge.next->bound),
                                    plunge.spare ? plunge.spare->bound : INFINITY)))
            break;
        ok = visit_next(search, &plunge);
    }
    if (plunge.next) {
        keep_basis(search, plunge.next);
        ok = tree_push(tree, plunge.next, search->run->error) && ok;
    }
    return (!plunge.spare || tree_push(tree, plunge.spare, search->run->error)) && ok;
}

static success explore(struct tree_search *search) {
    struct stage *stage = &search->stage;
    struct frontier *frontier = search->frontier;
    search->brancher.candidates =
        arena_allocate(&stage->arena, stage->integer_count, sizeof(struct ranked));
    TRY(search->brancher.candidates);
    search->has_endless_branches = false;
    for (int64_t k = 0; k < stage->integer_count; k++)
        search->has_endless_branches |= isinf(stage->domain.upper[stage->integers[k]] -
                                              stage->domain.lower[stage->integers[k]]);
    int64_t improvements = frontier->incumbent->improvements;
    while (!stage_is_outgrown(stage) && may_go_on(search, tree_bound(&frontier->tree))) {
        TRY(plunge_once(search));
        if (improvements < frontier->incumbent->improvements) {
            improvements = frontier->incumbent->improvements;
            TRY(stage_enter(stage, NULL));
            stage_settle_root(stage);
        }
        if (tree_bound(&frontier->tree) >= stage_cutoff(stage))
            tree_prune(&frontier->tree, -INFINITY);
        if (!search->budget && run_save_is_due(search->run))
            TRY(stage_record_cuts(stage) && run_save(search->run, frontier_archive, frontier));
    }
    return OK;
}

/* Returns with `is_unbounded` set if the root is so. */
static success run_stage(struct tree_search *search, int cut_rounds, bool *is_unbounded) {
    struct stage *stage = &search->stage;
    TRY(stage_create(stage, search->frontier));
    if (stage->presolve.is_empty) {
        tree_prune(&search->frontier->tree, -INFINITY);
        return OK;
    }
    search->brancher.steps = 0;
    TRY(prepare_root(stage, &search->schedule, cut_rounds));
    *is_unbounded =
        stage->relaxation.outcome.status == SIMPLEX_UNBOUNDED && stage->root_objective == -INFINITY;
    return (*is_unbounded || explore(search)) && stage_record_cuts(stage);
}

success search_frontier(struct frontier *frontier, const struct budget *budget) {
    struct tree_search search = {
        .frontier = frontier,
        .budget = budget,
        .run = frontier->incumbent->mip->run,
        .brancher = {.stage = &search.stage, .reliable = budget ? ASIDE_RELIABLE : RELIABLE},
        .schedule = {.is_aside = budget != NULL}};
    bool ok = OK, is_unbounded = false;
    int cut_rounds = budget ? ASIDE_CUT_ROUNDS : CUT_ROUNDS;
    bool has_its_cuts = frontier->tree.count > 1; /* from before a checkpoint */
    while (ok && !is_unbounded && may_go_on(&search, tree_bound(&frontier->tree))) {
        ok = run_stage(&search, has_its_cuts ? 0 : cut_rounds, &is_unbounded);
        has_its_cuts = false;
        stage_free(&search.stage);
        tree_forget_bases(&frontier->tree);
    }
    frontier->is_unbounded |= is_unbounded;
    return ok;
}
