#include "methods/branch_and_bound/branching.h"

#include "core/ranking.h"

enum { LOOKAHEAD = 8, MOST_TRIALS = 100, TRIAL_STEPS = 100, FREE_STEPS = 30000 };

void pseudocost_learn(struct frontier *frontier, int32_t column, bool is_up, double cost,
                      int64_t deductions) {
    int64_t places[] = {column, frontier->incumbent->mip->program.columns};
    for (int k = 0; k < 2 && isfinite(cost); k++) {
        frontier->pseudocosts[places[k]].sum[is_up] +=
            fmax(cost, 0) + DEDUCTION_SCORE * (double)deductions;
        frontier->pseudocosts[places[k]].count[is_up]++;
    }
}

static const struct pseudocost *record_of(const struct stage *stage, int32_t column) {
    return &stage->frontier->pseudocosts[stage->presolve.source_of[column]];
}

double pseudocost(const struct stage *stage, int32_t column, bool is_up) {
    const struct pseudocost *record = record_of(stage, column);
    if (record->count[is_up] <= 0)
        record = &stage->frontier->pseudocosts[stage->presolve.source_columns];
    return record->count[is_up] > 0 ? record->sum[is_up] / record->count[is_up] : 1;
}

static double score(double down, double up) {
    return fmax(down, LEAST_SCORE) * fmax(up, LEAST_SCORE);
}

static int64_t rank_candidates(struct brancher *brancher) {
    const struct stage *stage = brancher->stage;
    int64_t count = 0;
    for (int64_t k = 0; k < stage->integer_count; k++) {
        int32_t j = stage->integers[k];
        if (!is_fractional(stage->x[j]))
            continue;
        double fraction = stage->x[j] - floor(stage->x[j]);
        double estimate = score(fraction * pseudocost(stage, j, false),
                                (1 - fraction) * pseudocost(stage, j, true));
        brancher->candidates[count++] = (struct ranked){-estimate, distance_to_whole(fraction), j};
    }
    ranking_sort(brancher->candidates, count);
    return count;
}

/* Strong branching may take half of all steps, beyond a first allowance. */
static bool needs_trial(const struct brancher *brancher, int32_t column) {
    const struct pseudocost *record = record_of(brancher->stage, column);
    bool is_affordable = 2 * (brancher->steps - FREE_STEPS) < brancher->stage->relaxation.steps;
    return fmin(record->count[0], record->count[1]) <
           (double)(is_affordable ? brancher->reliable : 1);
}

/* Takes a few steps in one child, and comes back. */
static success try_child(struct brancher *brancher, struct bound branch, double parent,
                         double *gain, double *bound) {
    struct stage *stage = brancher->stage;
    struct relaxation *relaxation = &stage->relaxation;
    int64_t length = stage->domain.length, steps = relaxation->steps;
    domain_impose(&stage->domain, branch);
    int64_t deductions = stage->domain.length - length - 1;
    TRY(stage_solve(stage, HELD_ROWS, TRIAL_STEPS));
    brancher->steps += relaxation->steps - steps;
    *bound = stage_bound(stage);
    *gain = isfinite(*bound)
                ? relaxation->outcome.bound - parent + 0.5 * DEDUCTION_SCORE * (double)deductions
                : 0;
    double move = fabs(branch.value - stage->x[branch.column]);
    if (isfinite(*bound) || relaxation->outcome.status == SIMPLEX_CUT_OFF)
        pseudocost_learn(stage->frontier, stage->presolve.source_of[branch.column],
                         !branch.is_upper, (relaxation->outcome.bound - parent) / move, deductions);
    domain_undo(&stage->domain, length);
    return simplex_return_to_mark(relaxation->engine);
}

/* A child that is closed leaves the other's bound on the domain. */
static success try_split(struct brancher *brancher, double parent, struct split *split,
                         double *merit) {
    struct bound down = at_most(split->column, split->value);
    double gains[2] = {0};
    for (int is_up = 1; is_up >= 0; is_up--) {
        struct bound branch = is_up ? bound_opposite(down) : down;
        TRY(try_child(brancher, branch, parent, &gains[is_up], &split->bounds[is_up]));
        if (split->bounds[is_up] >= stage_cutoff(brancher->stage)) {
            domain_impose(&brancher->stage->domain, bound_opposite(branch));
            split->column = -1;
            break;
        }
    }
    *merit = score(gains[0], gains[1]);
    return OK;
}

success choose_split(struct brancher *brancher, struct split *split) {
    struct stage *stage = brancher->stage;
    struct simplex_outcome parent = stage->relaxation.outcome;
    int64_t count = rank_candidates(brancher), trials = 0, since_best = 0;
    double best = -1;
    for (int64_t k = 0; k < count && since_best < LOOKAHEAD; k++) {
        int32_t j = (int32_t)brancher->candidates[k].id;
        struct split candidate = {j, floor(stage->x[j]), {-INFINITY, -INFINITY}};
        double merit = -brancher->candidates[k].key;
        if (trials < MOST_TRIALS && !stage->run->is_over && needs_trial(brancher, j)) {
            TRY(trials++ > 0 || simplex_mark(stage->relaxation.engine));
            TRY(try_split(brancher, parent.objective, &candidate, &merit));
        }
        since_best++;
        if (merit > best || candidate.column < 0) {
            *split = candidate;
            best = merit;
            since_best = candidate.column < 0 ? LOOKAHEAD : 0;
        }
    }
    stage->relaxation.outcome = parent;
    return OK;
}
