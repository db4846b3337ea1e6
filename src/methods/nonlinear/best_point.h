/* The best point seen: the lowest of the feasible ones or, with none, the least violated. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"
#include "model/archive.h"

struct best_point {
    double *x;
    double primal; /* zero if feasible, and infinite while there is no point */
    double value;  /* to be minimized, in the user's units */

    /* The smallest feasible point. Far out, a violation can pass for rounding. */
    double *foothold, foothold_size;
};

success best_point_create(struct best_point *best, int64_t n, struct arena *arena);

/* The point must meet the rows that are not listed. */
void best_point_offer(struct best_point *best, const struct scaled_nlp *nlp,
                      const struct nlp_point *point);

void best_point_archive(struct archive *archive, struct best_point *best, int64_t n);
