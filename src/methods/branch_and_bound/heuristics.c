#include "methods/branch_and_bound/heuristics.h"

enum { NODES_BETWEEN = 20, LEAST_STEPS = 1000 };
enum { PUMP = DIVE_RULES, AROUND_RELAXATION, AROUND_INCUMBENT };

/* Heuristics get this share of all steps, and more while they succeed. */
static const double least_share = 0.08, most_share = 0.3;

static bool is_worth_trying(const struct stage *stage) {
    return relaxation_is_solved(&stage->relaxation) && !stage->domain.is_empty &&
           !stage->run->is_over && !stage_is_integral(stage) &&
           !incumbent_is_near(stage->incumbent, stage_bound(stage));
}

static success try_heuristic(struct schedule *schedule, struct stage *stage, int64_t which) {
    if (!is_worth_trying(stage) || (schedule->is_aside && which >= DIVE_RULES))
        return OK;
    const struct summary *summary = &stage->run->solution->summary;
    int64_t before = summary->steps, improvements = stage->incumbent->improvements;
    int64_t steps = LEAST_STEPS + stage->program->rows + stage->relaxation.steps / 20;
    if (which < DIVE_RULES)
        TRY(dive(stage, (enum dive_rule)which, steps));
    else if (which == PUMP)
        TRY(pump(stage, 4 * steps));
    else
        TRY(search_neighbourhood(stage, which == AROUND_INCUMBENT, 4 * steps));
    /* Setting up costs time too, even where few steps follow. */
    schedule->steps += summary->steps - before + (which < DIVE_RULES ? 10 : 200);
    schedule->successes += stage->incumbent->improvements > improvements;
    return OK;
}

success heuristics_before_cuts(struct schedule *schedule, struct stage *stage) {
    static const int64_t rota[] = {DIVE_BY_LENGTH, DIVE_BY_LOCKS, DIVE_TO_INCUMBENT, PUMP};
    TRY(!is_worth_trying(stage) || round_and_propagate(stage));
    for (int64_t k = 0;
         k < COUNT_OF(rota) && !schedule->is_aside && !incumbent_exists(stage->incumbent); k++)
        TRY(try_heuristic(schedule, stage, rota[k]));
    return OK;
}

success heuristics_after_cuts(struct schedule *schedule, struct stage *stage) {
    TRY(!is_worth_trying(stage) || round_and_propagate(stage));
    TRY(try_heuristic(schedule, stage, DIVE_BY_LOCKS));
    TRY(schedule->is_aside || try_heuristic(schedule, stage, DIVE_BY_LENGTH));
    return try_heuristic(schedule, stage, AROUND_RELAXATION) &&
           try_heuristic(schedule, stage, AROUND_INCUMBENT);
}

success heuristics_at_node(struct schedule *schedule, struct stage *stage, int64_t nodes) {
    static const int64_t rota[] = {DIVE_BY_PSEUDOCOST, AROUND_INCUMBENT, DIVE_TO_INCUMBENT,
                                   DIVE_BY_LENGTH,     AROUND_INCUMBENT, DIVE_BY_LOCKS,
                                   AROUND_RELAXATION};
    double share = incumbent_exists(stage->incumbent)
                       ? least_share + (double)schedule->successes / (double)(schedule->turn + 10)
                       : most_share;
    if (nodes < larger(schedule->next_node, NODES_BETWEEN) ||
        (double)schedule->steps >
            fmin(share, most_share) * (double)stage->run->solution->summary.steps)
        return OK;
    schedule->next_node = nodes + NODES_BETWEEN + schedule->turn;
    return try_heuristic(schedule, stage, rota[schedule->turn++ % COUNT_OF(rota)]);
}
