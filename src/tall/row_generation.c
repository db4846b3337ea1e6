#include "tall/row_generation.h"

enum {
    BLOCKERS_PER_COLUMN = 2, /* of each kind */
    FEWEST_BLOCKERS = 32,
    HELD_PER_COLUMN = 12,
    ROUNDS_BEFORE_GROWTH = 20,
    SAMPLED_PER_COLUMN = 40,
    FEWEST_SAMPLED = 1000,
    LEVELS_AT_A_TIME = 3,
};

/* The near rows are this share of all rows, or this many times those that are violated. Where that
 * is too many, half as many will do. */
static const double near_share = 0.02, near_per_violated = 8, largest_near_share = 0.25;

int64_t most_blockers(int64_t columns) {
    return 2 *
           larger(FEWEST_BLOCKERS, BLOCKERS_PER_COLUMN * smaller(columns, MOST_GENERATION_COLUMNS));
}

int64_t held_capacity(int64_t columns, int64_t rounds) {
    return HELD_PER_COLUMN * larger(columns, FEWEST_BLOCKERS / 2) *
           (1 + rounds / ROUNDS_BEFORE_GROWTH);
}

static int coarsest_level(const struct problem *problem) {
    return sample_level(problem->rows,
                        larger(FEWEST_SAMPLED, SAMPLED_PER_COLUMN * problem->columns));
}

int first_sample_level(const struct run *run) {
    return run->start ? 0 : coarsest_level(run->problem);
}

/* No level is so fine that solving it would cost a good part of a pass. */
int next_sample_level(int level) {
    return level >= LEVELS_AT_A_TIME + 2 ? level - LEVELS_AT_A_TIME : 0;
}

success choose_near_radius(struct run *run, struct sweep *sweep, const double *target) {
    if (coarsest_level(run->problem) == 0)
        return OK;
    struct sweep probe = *sweep;
    probe.subset = sample_subset(sample_level(run->problem->rows, FEWEST_SAMPLED));
    const int64_t *bins = NULL;
    TRY(sweeper_histogram(run->sweeper, &probe, target, &bins));
    double total = 0, within = 0;
    for (int64_t bin = 0; bin < HISTOGRAM_BINS; bin++)
        total += (double)bins[bin];
    double wanted = fmax(near_share * total, near_per_violated * (double)bins[0]);
    if (wanted > largest_near_share * total / 2)
        wanted = fmax(wanted, largest_near_share * total) / 2;
    int64_t bin = 0;
    while (bin < HISTOGRAM_BINS - 16 && within < wanted)
        within += (double)bins[bin++];
    if (within <= largest_near_share * total)
        sweep->near_radius = histogram_edge(bin);
    return OK;
}

success find_blockers(struct run *run, struct sweep sweep, const double *anchor,
                      const double *target, const int64_t *held, struct sweep_outcome *outcome) {
    sweep.tolerance = run->blocking_tolerance;
    if (sweep.nearest_count == 0)
        sweep.nearest_count = sweep.block_count = most_blockers(run->problem->columns) / 2;
    const struct sweep_result *result = NULL;
    TRY(sweeper_sweep(run->sweeper, &sweep, anchor, target, held, &result));
    const struct ranked *nearest = result->blockers;
    *outcome = (struct sweep_outcome){
        .is_blocked = nearest->id != NO_BLOCKER.id,
        .is_exhaustive = nearest[sweep.nearest_count - 1].id == NO_BLOCKER.id && !sweep.is_ray,
        .saw_all_rows = sweep.subset.kind == ALL_ROWS,
        .step = fmin(nearest->key, sweep.is_ray ? INFINITY : 1),
        .anchor_violation = result->anchor_violation,
        .target_violation = result->target_violation,
        .count = sweep_result_sides(result, run->sweeper->blockers),
        .sides = run->sweeper->blockers};
    return OK;
}

int64_t keep_tightest(struct ranked *slacks, int64_t count, int64_t most) {
    struct ranked *selection = memcpy(slacks + count, slacks, (size_t)count * sizeof *slacks);
    ranking_select(selection, count, most);
    int64_t kept = 0;
    for (int64_t i = 0; i < count; i++)
        if (isinf(slacks[i].key) || ranks_before(&slacks[i], &selection[most]))
            slacks[kept++] = slacks[i];
    return kept;
}
