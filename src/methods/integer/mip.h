/* The user's problem as rank 0 works on it: a linear program with integer variables, and two kinds
 * of hidden rows, which are brought in only where a point violates them. They are the rows of a
 * tall problem, and the tangents of a quadratic objective. */
#pragma once

#include "methods/integer/lazy_rows.h"
#include "methods/integer/outer_approximation.h"

struct mip {
    struct run *run;
    struct program source;  /* the user's variables and objective, with the rows that are held */
    struct program program; /* its linear form */
    struct outer_approximation outer;
    bool is_tall;
    struct row_pool pool; /* of a tall problem */
    bool seeks_any_point; /* the objective has been dropped */
};

/* The caller frees the MIP, also after a failure. */
success mip_create(struct mip *mip, struct run *run);
void mip_free(struct mip *mip);

static inline bool mip_hides_rows(const struct mip *mip) {
    return mip->is_tall || mip->outer.count > 0;
}

/* Replaces the list by rows of the user's that a candidate x may not violate so much: all of them,
 * or some if the problem is tall. None means that x is feasible, unless the run is over. */
success mip_list_violated_rows(struct mip *mip, const double *x, struct row_set *rows);

/* The gap that the user allows below an objective. */
double mip_allowance(const struct mip *mip, double value);

/* Records a proved lower bound for the progress and the summary. */
void mip_report_bound(const struct mip *mip, double bound);
