#include "tall/row_pool.h"

#include "core/vector.h"
#include "tall/master/master.h"
#include "tall/scaling.h"

#include <stdlib.h>

enum {
    WHOLE_PER_COLUMN = 6,
    WHOLE_BESIDES = 1000,
    LISTED_PER_COLUMN = 12,
    FEWEST_LISTED = 200,
    LISTINGS_BEFORE_GROWTH = 20,
    SWEEPS_OF_A_SUBSET = 20,
};

static int64_t most_listed_whole(const struct problem *problem) {
    return WHOLE_PER_COLUMN * problem->columns + WHOLE_BESIDES;
}

int64_t roster_usual_size(const struct problem *problem) {
    if (problem->rows <= most_listed_whole(problem))
        return problem->rows;
    return larger(LISTED_PER_COLUMN * problem->columns, FEWEST_LISTED);
}

struct arrival {
    struct roster *roster;
    const int64_t *numbers;
};

static bool take_row(void *context, int64_t position, const struct fetched_row *row) {
    const struct arrival *arrival = context;
    struct roster *roster = arrival->roster;
    int64_t n = roster->run->problem->columns, k = roster->count;
    struct error *error = roster->run->error;
    TRY(array_reserve(&roster->rows, &roster->row_capacity, k + 1, sizeof *roster->rows, error));
    TRY(array_reserve(&roster->entries, &roster->entry_capacity, (k + 1) * n + 1, sizeof(double),
                      error));
    bool is_void = vector_largest(n, row->entries) == 0 && zero_row_holds(row->lower, row->upper);
    roster->rows[k] = (struct roster_row){.number = arrival->numbers[position],
                                          .lower = is_void ? -INFINITY : row->lower,
                                          .upper = is_void ? INFINITY : row->upper};
    vector_copy(n, row->entries, roster->entries + k * n);
    roster->count++;
    return true;
}

bool roster_add(struct roster *roster, int64_t count, const int64_t *numbers) {
    return sweeper_fetch(roster->run->sweeper, count, numbers, take_row,
                         &(struct arrival){roster, numbers});
}

static bool list_whole(struct roster *roster, struct pool *pool) {
    int64_t count = roster->run->problem->rows;
    int64_t *numbers = pool_allocate(pool, count, sizeof *numbers);
    TRY(numbers);
    for (int64_t i = 0; i < count; i++)
        numbers[i] = i;
    return roster_add(roster, count, numbers);
}

static bool prepare_sweeps(struct roster *roster, struct pool *pool) {
    struct run *run = roster->run;
    double *scale = pool_vector(pool, run->problem->columns);
    TRY(scale && scaling_choose(run, scale));
    roster->subset = sample_subset(search_first_level(run));
    const struct solution *start = run->start;
    int64_t count = 0;
    while (start && count < smaller(start->binding_count, roster_usual_size(run->problem)) &&
           start->binding_rows[count] < run->problem->rows)
        count++;
    return count == 0 || roster_add(roster, count, start->binding_rows);
}

bool roster_create(struct roster *roster, struct run *run) {
    *roster = (struct roster){.run = run};
    struct pool pool = {.error = run->error};
    bool ok = run->problem->rows <= most_listed_whole(run->problem) ? list_whole(roster, &pool)
                                                                    : prepare_sweeps(roster, &pool);
    pool_free(&pool);
    return ok;
}

void roster_free(struct roster *roster) {
    free(roster->rows);
    free(roster->entries);
}

/* Drops the rows without a multiplier that are slackest at x, until about `kept` are left. */
static bool prune(struct roster *roster, const double *x, int64_t kept, struct pool *pool) {
    int64_t n = roster->run->problem->columns, count = 0;
    struct ranked *ranks = pool_allocate(pool, 2 * roster->count, sizeof *ranks);
    TRY(ranks);
    struct ranked *selection = ranks + roster->count;
    for (int64_t k = 0; k < roster->count; k++) {
        const struct roster_row *row = &roster->rows[k];
        double product = vector_dot(n, roster_entries(roster, k), x);
        double slack = fmin(product - row->lower, row->upper - product) /
                       fmax(vector_norm(n, roster_entries(roster, k)), 1e-300);
        selection[k] = ranks[k] = (struct ranked){row->multiplier != 0 ? -INFINITY : slack, 0, k};
    }
    ranking_select(selection, roster->count, kept);
    for (int64_t k = 0; k < roster->count; k++) {
        if (roster->rows[k].multiplier != 0 || ranks_before(&ranks[k], &selection[kept])) {
            vector_copy(n, roster_entries(roster, k), roster->entries + count * n);
            roster->rows[count++] = roster->rows[k];
        }
    }
    roster->count = count;
    return true;
}

/* The list may grow in a long search, which then cannot drop and list the same rows for ever. */
bool roster_list_blockers(struct roster *roster, const double *x) {
    const struct problem *problem = roster->run->problem;
    struct pool pool = {.error = roster->run->error};
    int64_t *rows = pool_allocate(&pool, search_most_blockers(problem->columns), sizeof *rows);
    int64_t count = rows ? findings_sides(roster->findings, rows) : 0;
    int64_t room = roster_usual_size(problem) * (1 + roster->listings++ / LISTINGS_BEFORE_GROWTH);
    for (int64_t k = 0; k < count; k++)
        rows[k] = constraint_index(rows[k]);
    bool ok = rows && (roster->count + count <= room || prune(roster, x, room - count, &pool)) &&
              roster_add(roster, count, rows);
    roster->run->progress.listed_rows = roster->count;
    pool_free(&pool);
    return ok;
}

static bool sweep_rows(struct roster *roster, struct sweep sweep, const double *anchor,
                       const double *target, struct passage *passage) {
    struct run *run = roster->run;
    *passage = (struct passage){.is_blocked = true};
    if (!run_may_sweep(run))
        return true;
    struct pool pool = {.error = run->error};
    int64_t *sides = pool_allocate(&pool, 2 * roster->count, sizeof *sides);
    sweep.tolerance = run->blocking_tolerance;
    sweep.nearest_count = sweep.block_count = search_most_blockers(run->problem->columns) / 2;
    for (int64_t k = 0; sides && k < 2 * roster->count; k++)
        sides[sweep.listed_count++] = row_side(roster->rows[k / 2].number, k % 2);
    bool ok =
        sides && sweeper_sweep(run->sweeper, &sweep, anchor, target, sides, &roster->findings);
    pool_free(&pool);
    TRY(ok);
    struct ranked nearest = roster->findings->blockers[0];
    *passage = (struct passage){nearest.id != NO_BLOCKER.id, sweep.subset.kind == ALL_ROWS,
                                fmin(nearest.key, 1)};
    if (passage->saw_all_rows)
        run_count_sweep(run);
    return true;
}

bool roster_sweep_all(struct roster *roster, const double *anchor, const double *target,
                      struct passage *passage) {
    return sweep_rows(roster, (struct sweep){.subset = sample_subset(0)}, anchor, target, passage);
}

static void widen_subset(struct roster *roster) {
    roster->subset = sample_subset(search_next_level(roster->subset.level));
    roster->subset_sweeps = 0;
}

bool roster_find_blockers(struct roster *roster, const double *anchor, const double *target,
                          struct passage *passage) {
    if (roster->subset_sweeps++ >= SWEEPS_OF_A_SUBSET)
        widen_subset(roster);
    while (roster->subset.kind != ALL_ROWS) {
        TRY(sweep_rows(roster, (struct sweep){.subset = roster->subset}, anchor, target, passage));
        if (passage->is_blocked)
            return true;
        widen_subset(roster);
    }
    struct sweep sweep = {.subset = roster->subset};
    TRY(search_choose_near_radius(roster->run, &sweep, target));
    if (sweep.near_radius > 0) {
        roster->subset = (struct subset){NEAR_ROWS, 0};
        roster->subset_sweeps = 0;
    }
    return sweep_rows(roster, sweep, anchor, target, passage);
}
