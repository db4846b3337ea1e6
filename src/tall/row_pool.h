/* The rows that rank 0 holds for a method that works in the user's units, each with both limits:
 * all of them where they are few, and else those that sweeps have found in the way. */
#pragma once

#include "tall/row_generation.h"

struct pool_item {
    int64_t number;
    double multiplier; /* from the last solve, for a minimization; a row that has one stays */
};

struct row_pool {
    struct run *run;
    struct row_set rows;
    struct pool_item *items;
    int64_t count, capacity;
    struct subset subset; /* the rows that row_pool_sweep_subsets takes next */
    int64_t subset_sweeps, rounds;
};

static inline struct row_pool row_pool_empty(struct run *run) {
    return (struct row_pool){.run = run, .rows = row_set_empty(run->problem->columns, run->error)};
}
void row_pool_free(struct row_pool *pool);

static inline bool row_pool_is_whole(const struct row_pool *pool) {
    return pool->count == pool->run->problem->rows;
}

static inline void row_pool_clear(struct row_pool *pool) {
    pool->count = 0;
    row_set_clear(&pool->rows);
}

/* Fetches rows that are not held yet. With NULL for `numbers`, they are the first `count`. */
success row_pool_add(struct row_pool *pool, int64_t count, const int64_t *numbers);

/* find_blockers, among the rows that are not held. */
success row_pool_find_blockers(struct row_pool *pool, struct sweep sweep, const double *anchor,
                               const double *target, struct sweep_outcome *outcome);

/* The same within the run's limits and counts. A run that may not sweep is blocked at once. */
success row_pool_sweep(struct row_pool *pool, struct sweep sweep, const double *anchor,
                       const double *target, struct sweep_outcome *outcome);

/* Cheap subsets come first, and the first that blocks ends the search. They are ever finer samples,
 * and later the rows that the last full sweep found near its target. */
success row_pool_sweep_subsets(struct row_pool *pool, const double *anchor, const double *target,
                               struct sweep_outcome *outcome);

/* Adds the blockers. The rows that are slackest at x make room; with NULL, all rows stay. */
success row_pool_add_blockers(struct row_pool *pool, const struct sweep_outcome *outcome,
                              const double *x);
