/* The rows of a tall problem as lazy constraints: a relaxation gets one only when it violates it.
 * The row pool is searched before any sweep. */
#pragma once

#include "tall/row_pool.h"

struct query {
    const double *x;
    const double *ray; /* NULL to ask about x alone */
    double tolerance;  /* as row_violation measures it */
    bool may_sweep;    /* else only the pool is searched */
};

/* Starts an empty pool with a few rows from all over the problem. */
success lazy_rows_begin(struct row_pool *pool);

/* Appends some of the rows that the point or ray violates most. If it may sweep, and the run is not
 * over, then none means that every row of the problem holds. */
success lazy_rows_separate(struct row_pool *pool, struct query query, struct row_set *rows);
