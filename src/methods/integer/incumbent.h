/* The best integer point so far. Whatever reductions and cuts led to a candidate, it is judged on
 * the user's own rows, all of them. */
#pragma once

#include "methods/integer/relaxation.h"

struct incumbent {
    struct arena arena;
    struct mip *mip;
    double *x, value; /* the value is infinite until there is a point */
    int64_t improvements;
    double *candidate;
    bool has_continuous;
    struct relaxation completion; /* finds the continuous variables, once the others are fixed */
    struct row_set blockers;
};

/* The caller frees the incumbent, also after a failure. */
success incumbent_create(struct incumbent *incumbent, struct mip *mip);
void incumbent_free(struct incumbent *incumbent);

/* Rounds the integer variables of x, finds the best values of the others, and keeps the point if it
 * is feasible and better. `is_settled`, unless NULL, learns whether it is now proved that no point
 * with these integers is better than the incumbent. */
success incumbent_offer(struct incumbent *incumbent, const double *x, bool *is_settled);

/* Offers the point of --start, or else the problem's own. */
success incumbent_offer_start(struct incumbent *incumbent);

/* Tangents fix a quadratic objective's continuous variables only to the root of their accuracy.
 * This solves for them exactly. */
success incumbent_polish(struct incumbent *incumbent);

/* From now on any feasible point is as good as another. */
void incumbent_drop_objective(struct incumbent *incumbent);

/* Takes a point that is known to be feasible, if it is better. */
void incumbent_adopt(struct incumbent *incumbent, const double *x);

static inline bool incumbent_exists(const struct incumbent *incumbent) {
    return isfinite(incumbent->value);
}

/* Whether a lower bound is within the user's gap of the incumbent. */
static inline bool incumbent_is_near(const struct incumbent *incumbent, double bound) {
    return incumbent_exists(incumbent) &&
           incumbent->value - bound <= 0.999 * mip_allowance(incumbent->mip, incumbent->value);
}
