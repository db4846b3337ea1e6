#include "tall/row_pool.h"

#include <float.h>
#include <stdlib.h>

enum { SWEEPS_OF_A_SUBSET = 20 };

void row_pool_free(struct row_pool *pool) {
    row_set_free(&pool->rows);
    free(pool->items);
}

/* Fetches the rows of the items past the pool's count. */
static success fetch_new_items(struct row_pool *pool, int64_t count, struct arena *arena) {
    int64_t *numbers = arena_allocate(arena, count, sizeof *numbers);
    TRY(numbers);
    for (int64_t k = 0; k < count; k++)
        numbers[k] = pool->items[pool->count + k].number;
    TRY(sweeper_fetch(pool->run->sweeper, count, numbers, &pool->rows));
    for (; pool->count < row_set_count(&pool->rows); pool->count++) {
        struct row row = row_set_at(&pool->rows, pool->count);
        if (row.count == 0 && zero_row_holds(row.lower, row.upper)) {
            pool->rows.lower[pool->count] = -INFINITY;
            pool->rows.upper[pool->count] = INFINITY;
        }
    }
    return OK;
}

/* Each number is a row's, or with a divisor of 2 a side's. */
static success add(struct row_pool *pool, int64_t count, const int64_t *numbers, int64_t divisor) {
    struct arena arena = {.error = pool->run->error};
    TRY(array_reserve(&pool->items, &pool->capacity, pool->count + count, sizeof *pool->items,
                      arena.error));
    for (int64_t k = 0; k < count; k++)
        pool->items[pool->count + k] = (struct pool_item){numbers ? numbers[k] / divisor : k, 0};
    success ok = fetch_new_items(pool, count, &arena);
    arena_free(&arena);
    return ok;
}

success row_pool_add(struct row_pool *pool, int64_t count, const int64_t *numbers) {
    return add(pool, count, numbers, 1);
}

static success prune(struct row_pool *pool, const double *x, int64_t most, struct arena *arena) {
    struct ranked *slacks = arena_allocate(arena, 2 * pool->count, sizeof *slacks);
    TRY(slacks);
    for (int64_t k = 0; k < pool->count; k++) {
        struct row row = row_set_at(&pool->rows, k);
        double norm = copied_row_norm(row);
        double slack =
            -limit_excess(row.lower, row.upper, row_dot(row, x), false) / fmax(norm, DBL_MIN);
        slacks[k] = (struct ranked){
            pool->items[k].multiplier != 0 ? -INFINITY : fmin(slack, DBL_MAX), 0, k};
    }
    struct row_set all = pool->rows;
    int64_t kept = keep_tightest(slacks, pool->count, most);
    success ok = OK;
    pool->rows = row_set_empty(all.matrix.width, all.error);
    for (pool->count = 0; ok && pool->count < kept; pool->count++) {
        pool->items[pool->count] = pool->items[slacks[pool->count].id];
        ok = row_set_add(&pool->rows, row_set_at(&all, slacks[pool->count].id));
    }
    row_set_free(&all);
    return ok;
}

success row_pool_add_blockers(struct row_pool *pool, const struct sweep_outcome *outcome,
                              const double *x) {
    struct arena arena = {.error = pool->run->error};
    int64_t room = held_capacity(pool->run->problem->columns, pool->rounds++) - outcome->count;
    success ok = (!x || pool->count <= room || prune(pool, x, room, &arena)) &&
                 add(pool, outcome->count, outcome->sides, 2);
    pool->run->progress.listed_rows = pool->count;
    arena_free(&arena);
    return ok;
}

success row_pool_find_blockers(struct row_pool *pool, struct sweep sweep, const double *anchor,
                               const double *target, struct sweep_outcome *outcome) {
    struct arena arena = {.error = pool->run->error};
    int64_t *held = arena_allocate(&arena, 2 * pool->count, sizeof *held);
    for (int64_t k = 0; held && k < 2 * pool->count; k++)
        held[sweep.listed_count++] = row_side(pool->items[k / 2].number, k % 2);
    success ok = held && find_blockers(pool->run, sweep, anchor, target, held, outcome);
    arena_free(&arena);
    return ok;
}

success row_pool_sweep(struct row_pool *pool, struct sweep sweep, const double *anchor,
                       const double *target, struct sweep_outcome *outcome) {
    *outcome = (struct sweep_outcome){.is_blocked = true};
    TRY(!run_may_sweep(pool->run) || row_pool_find_blockers(pool, sweep, anchor, target, outcome));
    if (outcome->saw_all_rows)
        run_count_sweep(pool->run);
    return OK;
}

static void widen_subset(struct row_pool *pool) {
    pool->subset = sample_subset(next_sample_level(pool->subset.level));
    pool->subset_sweeps = 0;
}

success row_pool_sweep_subsets(struct row_pool *pool, const double *anchor, const double *target,
                               struct sweep_outcome *outcome) {
    if (pool->subset_sweeps++ >= SWEEPS_OF_A_SUBSET)
        widen_subset(pool);
    for (; pool->subset.kind != ALL_ROWS; widen_subset(pool)) {
        TRY(row_pool_sweep(pool, (struct sweep){.subset = pool->subset}, anchor, target, outcome));
        if (outcome->is_blocked)
            return OK;
    }
    struct sweep sweep = {.subset = pool->subset};
    TRY(choose_near_radius(pool->run, &sweep, target));
    if (sweep.near_radius > 0) {
        pool->subset = (struct subset){NEAR_ROWS, 0};
        pool->subset_sweeps = 0;
    }
    return row_pool_sweep(pool, sweep, anchor, target, outcome);
}
