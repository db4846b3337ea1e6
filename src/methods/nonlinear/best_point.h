/* The best point seen: the lowest of the feasible ones or, with none, the least violated. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"
#include "model/archive.h"

struct record {
    double *x;
    double primal; /* zero if feasible, and infinite while there is no point */
    double value;  /* to be minimized, in the user's units */

    /* The smallest feasible point. Far out, a violation can pass for rounding. */
    double *foothold, foothold_size;
};

bool record_create(struct record *record, int64_t n, struct pool *pool);

/* The point must meet the rows that are not listed. */
void record_offer(struct record *record, const struct view *view, const struct point *point);

void record_list(struct archive *archive, struct record *record, int64_t n);
