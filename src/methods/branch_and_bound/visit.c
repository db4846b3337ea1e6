#include "methods/branch_and_bound/visit.h"

/* Hidden rows that have been slack at this many nodes are dropped, once there are enough of them.
 */
enum { STALE_AGE = 8, FEWEST_STALE = 20 };

/* After so many tightenings by strong branching, a node is split anyway. */
enum { MOST_TIGHTENINGS = 50 };

/* A solve that fails is tried once more, with care and from the slack basis. */
static success bound_node(struct stage *stage, struct tree_node *node, enum scrutiny scrutiny) {
    const struct simplex_outcome *outcome = &stage->relaxation.outcome;
    TRY(stage_solve(stage, scrutiny, 0));
    if (outcome->status == SIMPLEX_FAILED || outcome->status == SIMPLEX_UNBOUNDED) {
        stage_forget_basis(stage);
        TRY(stage_solve(stage, VERIFIABLY, 0));
    }
    node->bound = fmax(node->bound, stage_bound(stage));
    return OK;
}

static bool is_open(const struct stage *stage, const struct tree_node *node) {
    return relaxation_is_solved(&stage->relaxation) && node->bound < stage_cutoff(stage);
}

static bool is_within_domain(const struct stage *stage) {
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        if (!(stage->x[j] >= stage->domain.lower[j] - INTEGRALITY &&
              stage->x[j] <= stage->domain.upper[j] + INTEGRALITY))
            return false;
    }
    return !stage->domain.is_empty;
}

/* Splits on the variable that is least whole among those not fixed, if there is one. */
static bool split_anyway(const struct stage *stage, struct split *split) {
    const struct domain *domain = &stage->domain;
    double farthest = -1;
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        if (domain_is_fixed(domain, j) || distance_to_whole(stage->x[j]) <= farthest)
            continue;
        farthest = distance_to_whole(stage->x[j]);
        double value = fmax(fmin(floor(stage->x[j]), domain->upper[j] - 1), domain->lower[j]);
        *split = (struct split){j, value, {-INFINITY, -INFINITY}};
    }
    return farthest >= 0;
}

/* An optimum that looks integral closes its node only if the true point is as good. A variable that
 * is nearly whole, with a large coefficient, can make it worse or infeasible. */
static success judge_candidate(struct visit *visit, struct stage *stage) {
    bool is_settled = false;
    double bound = visit->node->bound;
    TRY(stage_offer(stage, stage->x, &is_settled));
    if (bound >= stage_cutoff(stage) - 0.1 * stage->run->tolerance * fmax(1, fabs(bound)))
        visit->fate = NODE_CLOSED;
    else if (split_anyway(stage, &visit->split))
        visit->fate = NODE_SPLIT;
    else
        visit->fate = is_settled            ? NODE_CLOSED
                      : stage->run->is_over ? NODE_UNFINISHED
                                            : NODE_ABANDONED;
    return OK;
}

static success begin(struct visit *visit, struct stage *stage, struct schedule *schedule) {
    struct tree_node *node = visit->node;
    struct relaxation *relaxation = &stage->relaxation;
    bool hides_rows = mip_hides_rows(relaxation->mip);
    TRY(stage_enter(stage, node));
    TRY(!hides_rows ||
        relaxation_drop_rows(relaxation, STALE_AGE, FEWEST_STALE + relaxation->mip->outer.count));
    if (!stage->domain.is_empty && node->epoch == relaxation->epoch)
        stage_restore_basis(stage, node->basis, node->basis_size);
    TRY(bound_node(stage, node, LISTED_ROWS));
    if (node->move > INTEGRALITY &&
        (relaxation_is_solved(relaxation) || relaxation->outcome.status == SIMPLEX_CUT_OFF)) {
        struct bound last = node->path[node->depth - 1];
        pseudocost_learn(
            stage->frontier, last.column, !last.is_upper,
            (relaxation->outcome.bound - node->parent_objective) / node->move,
            larger(stage->domain.length - stage->turns[node->depth - 1].length - 1, 0));
    }
    TRY(!is_open(stage, node) || heuristics_at_node(schedule, stage, visit->number));
    if (hides_rows)
        relaxation_age_rows(relaxation);
    return OK;
}

success visit_node(struct visit *visit, struct brancher *brancher, struct schedule *schedule) {
    struct stage *stage = brancher->stage;
    struct tree_node *node = visit->node;
    TRY(begin(visit, stage, schedule));
    for (int tightenings = 0; is_open(stage, node); tightenings++) {
        if (stage_is_integral(stage) && mip_hides_rows(stage->incumbent->mip))
            TRY(bound_node(stage, node, EVERY_ROW));
        if (!is_open(stage, node))
            break;
        if (stage_is_integral(stage))
            return judge_candidate(visit, stage);
        stage_fix_by_reduced_costs(stage);
        visit->split.column = -1;
        if (is_within_domain(stage) && tightenings < MOST_TIGHTENINGS)
            TRY(choose_split(brancher, &visit->split));
        else if (!stage->domain.is_empty && tightenings >= MOST_TIGHTENINGS)
            split_anyway(stage, &visit->split);
        visit->fate = NODE_SPLIT;
        if (visit->split.column >= 0)
            return OK;
        TRY(bound_node(stage, node, LISTED_ROWS));
    }
    bool is_closed = relaxation_is_closed(&stage->relaxation) || node->bound >= stage_cutoff(stage);
    visit->fate = is_closed ? NODE_CLOSED : stage->run->is_over ? NODE_UNFINISHED : NODE_ABANDONED;
    return OK;
}
