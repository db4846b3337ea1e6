/* The rows of a tall problem, which stay on their ranks. Those that have blocked a point are kept
 * in a shortlist on rank 0, which is searched before any sweep. */
#pragma once

#include "model/row_set.h"
#include "run/run.h"

struct tall {
    struct arena arena;
    struct run *run;
    struct row_set shortlist;
    int64_t *sides, side_capacity; /* both sides of each listed row */
    int64_t *wanted;
    int32_t *all_columns;
    struct ranked *violated;
    int64_t violated_capacity;
};

struct query {
    const double *x;
    const double *ray; /* NULL to ask about x alone */
    double tolerance;  /* as row_violation measures it */
    bool may_sweep;    /* else only the shortlist is searched */
};

bool problem_is_tall(const struct problem *problem);

/* Starts the shortlist with a few rows from all over the problem. The caller frees it, also after a
 * failure. */
bool tall_create(struct tall *tall, struct run *run);
void tall_free(struct tall *tall);

/* Appends some of the rows that the point or ray violates most. If it may sweep, and the run is not
 * over, then none means that every row of the problem holds. */
bool tall_find_blockers(struct tall *tall, struct query query, struct row_set *rows);
