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

int64_t row_pool_usual_size(const struct problem *problem) {
    if (problem->rows <= most_listed_whole(problem))
        return problem->rows;
    return larger(LISTED_PER_COLUMN * problem->columns, FEWEST_LISTED);
}

static bool take_row(struct row_pool *pool, int64_t number, struct row row) {
    int64_t n = pool->run->problem->columns, k = pool->count;
    struct error *error = pool->run->error;
    TRY(array_reserve(&pool->rows, &pool->row_capacity, k + 1, sizeof *pool->rows, error));
    TRY(array_reserve(&pool->entries, &pool->entry_capacity, (k + 1) * n + 1, sizeof(double),
                      error));
    bool is_void = row.count == 0 && zero_row_holds(row.lower, row.upper);
    pool->rows[k] = (struct pool_row){.number = number,
                                      .lower = is_void ? -INFINITY : row.lower,
                                      .upper = is_void ? INFINITY : row.upper};
    row_expand(row, n, pool->entries + k * n);
    pool->count++;
    return true;
}

bool row_pool_add(struct row_pool *pool, int64_t count, const int64_t *numbers) {
    struct row_set rows = row_set_empty(pool->run->problem->columns, pool->run->error);
    bool ok = sweeper_fetch(pool->run->sweeper, count, numbers, &rows);
    for (int64_t k = 0; ok && k < count; k++)
        ok = take_row(pool, numbers[k], row_set_at(&rows, k));
    row_set_free(&rows);
    return ok;
}

static bool list_whole(struct row_pool *pool, struct arena *arena) {
    int64_t count = pool->run->problem->rows;
    int64_t *numbers = arena_allocate(arena, count, sizeof *numbers);
    TRY(numbers);
    for (int64_t i = 0; i < count; i++)
        numbers[i] = i;
    return row_pool_add(pool, count, numbers);
}

static bool prepare_sweeps(struct row_pool *pool, struct arena *arena) {
    struct run *run = pool->run;
    double *scale = arena_vector(arena, run->problem->columns);
    TRY(scale && scaling_choose(run, scale));
    pool->subset = sample_subset(first_sample_level(run));
    const struct solution *start = run->start;
    int64_t count = 0;
    while (start && count < smaller(start->binding_count, row_pool_usual_size(run->problem)) &&
           start->binding_rows[count] < run->problem->rows)
        count++;
    return count == 0 || row_pool_add(pool, count, start->binding_rows);
}

bool row_pool_create(struct row_pool *pool, struct run *run) {
    *pool = (struct row_pool){.run = run};
    struct arena arena = {.error = run->error};
    bool ok = run->problem->rows <= most_listed_whole(run->problem) ? list_whole(pool, &arena)
                                                                    : prepare_sweeps(pool, &arena);
    arena_free(&arena);
    return ok;
}

void row_pool_free(struct row_pool *pool) {
    free(pool->rows);
    free(pool->entries);
}

/* Drops the rows without a multiplier that are slackest at x, until about `kept` are left. */
static bool prune(struct row_pool *pool, const double *x, int64_t kept, struct arena *arena) {
    int64_t n = pool->run->problem->columns, count = 0;
    struct ranked *ranks = arena_allocate(arena, 2 * pool->count, sizeof *ranks);
    TRY(ranks);
    struct ranked *selection = ranks + pool->count;
    for (int64_t k = 0; k < pool->count; k++) {
        const struct pool_row *row = &pool->rows[k];
        double product = vector_dot(n, row_pool_entries(pool, k), x);
        double slack = fmin(product - row->lower, row->upper - product) /
                       fmax(vector_norm(n, row_pool_entries(pool, k)), 1e-300);
        selection[k] = ranks[k] = (struct ranked){row->multiplier != 0 ? -INFINITY : slack, 0, k};
    }
    ranking_select(selection, pool->count, kept);
    for (int64_t k = 0; k < pool->count; k++) {
        if (pool->rows[k].multiplier != 0 || ranks_before(&ranks[k], &selection[kept])) {
            vector_copy(n, row_pool_entries(pool, k), pool->entries + count * n);
            pool->rows[count++] = pool->rows[k];
        }
    }
    pool->count = count;
    return true;
}

/* The list may grow in a long search, which then cannot drop and list the same rows for ever. */
bool row_pool_list_blockers(struct row_pool *pool, const double *x) {
    const struct problem *problem = pool->run->problem;
    struct arena arena = {.error = pool->run->error};
    int64_t *rows = arena_allocate(&arena, most_blockers(problem->columns), sizeof *rows);
    int64_t count = rows ? sweep_result_sides(pool->result, rows) : 0;
    int64_t room = row_pool_usual_size(problem) * (1 + pool->listings++ / LISTINGS_BEFORE_GROWTH);
    for (int64_t k = 0; k < count; k++)
        rows[k] = constraint_index(rows[k]);
    bool ok = rows && (pool->count + count <= room || prune(pool, x, room - count, &arena)) &&
              row_pool_add(pool, count, rows);
    pool->run->progress.listed_rows = pool->count;
    arena_free(&arena);
    return ok;
}

static bool sweep_rows(struct row_pool *pool, struct sweep sweep, const double *anchor,
                       const double *target, struct passage *passage) {
    struct run *run = pool->run;
    *passage = (struct passage){.is_blocked = true};
    if (!run_may_sweep(run))
        return true;
    struct arena arena = {.error = run->error};
    int64_t *sides = arena_allocate(&arena, 2 * pool->count, sizeof *sides);
    sweep.tolerance = run->blocking_tolerance;
    sweep.nearest_count = sweep.block_count = most_blockers(run->problem->columns) / 2;
    for (int64_t k = 0; sides && k < 2 * pool->count; k++)
        sides[sweep.listed_count++] = row_side(pool->rows[k / 2].number, k % 2);
    bool ok = sides && sweeper_sweep(run->sweeper, &sweep, anchor, target, sides, &pool->result);
    arena_free(&arena);
    TRY(ok);
    struct ranked nearest = pool->result->blockers[0];
    *passage = (struct passage){nearest.id != NO_BLOCKER.id, sweep.subset.kind == ALL_ROWS,
                                fmin(nearest.key, 1)};
    if (passage->saw_all_rows)
        run_count_sweep(run);
    return true;
}

bool row_pool_sweep_all(struct row_pool *pool, const double *anchor, const double *target,
                        struct passage *passage) {
    return sweep_rows(pool, (struct sweep){.subset = sample_subset(0)}, anchor, target, passage);
}

static void widen_subset(struct row_pool *pool) {
    pool->subset = sample_subset(next_sample_level(pool->subset.level));
    pool->subset_sweeps = 0;
}

bool row_pool_find_blockers(struct row_pool *pool, const double *anchor, const double *target,
                            struct passage *passage) {
    if (pool->subset_sweeps++ >= SWEEPS_OF_A_SUBSET)
        widen_subset(pool);
    while (pool->subset.kind != ALL_ROWS) {
        TRY(sweep_rows(pool, (struct sweep){.subset = pool->subset}, anchor, target, passage));
        if (passage->is_blocked)
            return true;
        widen_subset(pool);
    }
    struct sweep sweep = {.subset = pool->subset};
    TRY(choose_near_radius(pool->run, &sweep, target));
    if (sweep.near_radius > 0) {
        pool->subset = (struct subset){NEAR_ROWS, 0};
        pool->subset_sweeps = 0;
    }
    return sweep_rows(pool, sweep, anchor, target, passage);
}
