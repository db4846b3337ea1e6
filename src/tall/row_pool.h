/* The linear rows that rank 0 holds for a nonlinear method: all of them where they are few, and
 * else those that sweeps have found in the way.
 *
 * The sampling and the near rows are the shortlist's. Its list does not serve here: that holds one
 * side of a row, normalized in scaled variables, and is swept from a feasible anchor. A roster
 * holds both limits in the user's units, and its anchor may be anywhere. */
#pragma once

#include "run/run.h"

struct roster_row {
    int64_t number;
    double lower, upper;
    double multiplier; /* from the last solve, for a minimization in the user's units */
};

struct roster {
    struct run *run;
    struct roster_row *rows;
    double *entries; /* dense */
    int64_t count, row_capacity, entry_capacity;
    struct subset subset;            /* the rows to sweep next */
    const struct findings *findings; /* of the last sweep */
    int64_t subset_sweeps, listings;
};

/* What a sweep from an anchor toward a target met among the rows that are not listed. */
struct passage {
    bool is_blocked;
    bool saw_all_rows;
    double step; /* the share of the way that is free */
};

/* How many rows may be listed at first. */
int64_t roster_usual_size(const struct problem *problem);

/* Lists all rows if they are few, and else those that bound the run's start. The caller frees the
 * roster, also after a failure. */
bool roster_create(struct roster *roster, struct run *run);
void roster_free(struct roster *roster);

static inline bool roster_is_whole(const struct roster *roster) {
    return roster->count == roster->run->problem->rows;
}

static inline const double *roster_entries(const struct roster *roster, int64_t k) {
    return roster->entries + k * roster->run->problem->columns;
}

/* Fetches rows that are not listed yet. */
bool roster_add(struct roster *roster, int64_t count, const int64_t *numbers);

/* Sweeps all rows once. A run that may not sweep is blocked at once. */
bool roster_sweep_all(struct roster *roster, const double *anchor, const double *target,
                      struct passage *passage);

/* The same, but cheap subsets come first, and the first that blocks ends the search. They are ever
 * finer samples, and later the rows that the last full sweep found near its target. */
bool roster_find_blockers(struct roster *roster, const double *anchor, const double *target,
                          struct passage *passage);

/* Lists the rows that blocked the last sweep. Those that are slackest at x make room. */
bool roster_list_blockers(struct roster *roster, const double *x);
