#include "methods/branch_and_bound/root.h"

#include "methods/branch_and_bound/probing.h"
#include "methods/integer/cuts/separate.h"

enum { STALE_AGE = 3, MOST_IDLE_ROUNDS = 3, SHORT_CUT = 20 };

/* A round is idle if it adds less than this share to what the cuts have gained so far. */
static const double least_gain = 0.004;

static success solve_root(struct stage *stage, const struct schedule *schedule) {
    struct frontier *frontier = stage->frontier;
    TRY(stage_solve(stage, schedule->is_aside ? LISTED_ROWS : EVERY_ROW, 0));
    if (relaxation_is_solved(&stage->relaxation))
        stage_remember_root(stage);
    tree_raise(&frontier->tree, stage_bound(stage));
    stage_settle_root(stage);
    if (!schedule->is_aside)
        mip_report_bound(stage->incumbent->mip,
                         fmin(frontier_bound(frontier), stage->incumbent->value));
    return OK;
}

static bool is_open(const struct stage *stage) {
    const struct tree *tree = &stage->frontier->tree;
    return relaxation_is_solved(&stage->relaxation) && tree->count > 0 && !stage->run->is_over &&
           !incumbent_is_near(stage->incumbent, tree_bound(tree)) && !stage_is_integral(stage) &&
           !stage_is_outgrown(stage);
}

static success add_cuts(struct stage *stage, const struct schedule *schedule, int rounds) {
    struct relaxation *relaxation = &stage->relaxation;
    double first = relaxation->outcome.objective, last = first;
    bool has_no_cuts = simplex_rows(relaxation->engine) == stage->program->rows;
    for (int round = 0, idle = 0; round < rounds && idle < MOST_IDLE_ROUNDS && is_open(stage);
         round++) {
        int64_t added = 0;
        relaxation_age_rows(relaxation);
        TRY(separate(relaxation, &stage->domain, ALL_FAMILIES, &added));
        TRY(relaxation_drop_rows(relaxation, STALE_AGE, 1) && solve_root(stage, schedule));
        if (added == 0)
            break;
        double now = relaxation->outcome.objective;
        idle = now - last <= least_gain * (now - first) + TIE * fabs(now) ? idle + 1 : 0;
        last = now;
    }
    if (!is_open(stage))
        return OK;
    relaxation_age_rows(relaxation);
    if (has_no_cuts && last - first <= TIE * fabs(first)) /* they would only slow the tree */
        relaxation_retire_long_rows(relaxation, SHORT_CUT);
    return relaxation_drop_rows(relaxation, 1, 1) && solve_root(stage, schedule);
}

success prepare_root(struct stage *stage, struct schedule *schedule, int rounds) {
    TRY(probe_binaries(&stage->domain) && solve_root(stage, schedule));
    if (rounds == 0 || !is_open(stage))
        return OK;
    TRY(heuristics_before_cuts(schedule, stage) && solve_root(stage, schedule) &&
        add_cuts(stage, schedule, rounds));
    return !is_open(stage) ||
           (heuristics_after_cuts(schedule, stage) && solve_root(stage, schedule));
}
