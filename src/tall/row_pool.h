/* The linear rows that rank 0 holds for a nonlinear method: all of them where they are few, and
 * else those that sweeps have found in the way.
 *
 * The sampling and the near rows are the shortlist's. Its list does not serve here: that holds one
 * side of a row, normalized in scaled variables, and is swept from a feasible anchor. A row pool
 * holds both limits in the user's units, and its anchor may be anywhere. */
#pragma once

#include "run/run.h"

struct pool_row {
    int64_t number;
    double lower, upper;
    double multiplier; /* from the last solve, for a minimization in the user's units */
};

struct row_pool {
    struct run *run;
    struct pool_row *rows;
    double *entries; /* dense */
    int64_t count, row_capacity, entry_capacity;
    struct subset subset;              /* the rows to sweep next */
    const struct sweep_result *result; /* of the last sweep */
    int64_t subset_sweeps, listings;
};

/* What a sweep from an anchor toward a target met among the rows that are not listed. */
struct passage {
    bool is_blocked;
    bool saw_all_rows;
    double step; /* the share of the way that is free */
};

/* How many rows may be listed at first. */
int64_t row_pool_usual_size(const struct problem *problem);

/* Lists all rows if they are few, and else those that bound the run's start. The caller frees the
 * row pool, also after a failure. */
bool row_pool_create(struct row_pool *pool, struct run *run);
void row_pool_free(struct row_pool *pool);

static inline bool row_pool_is_whole(const struct row_pool *pool) {
    return pool->count == pool->run->problem->rows;
}

static inline const double *row_pool_entries(const struct row_pool *pool, int64_t k) {
    return pool->entries + k * pool->run->problem->columns;
}

/* Fetches rows that are not listed yet. */
bool row_pool_add(struct row_pool *pool, int64_t count, const int64_t *numbers);

/* Sweeps all rows once. A run that may not sweep is blocked at once. */
bool row_pool_sweep_all(struct row_pool *pool, const double *anchor, const double *target,
                        struct passage *passage);

/* The same, but cheap subsets come first, and the first that blocks ends the search. They are ever
 * finer samples, and later the rows that the last full sweep found near its target. */
bool row_pool_find_blockers(struct row_pool *pool, const double *anchor, const double *target,
                            struct passage *passage);

/* Lists the rows that blocked the last sweep. Those that are slackest at x make room. */
bool row_pool_list_blockers(struct row_pool *pool, const double *x);
