/* Chooses the listed constraint that a step from an origin violates most, beyond rounding. */
#pragma once

#include "tall/shortlist.h"

/* A violation counts above `VIOLATION_TOLERANCE` times the row's own terms, plus `VIOLATION_NOISE`
 * times the length of the point. */
#define VIOLATION_TOLERANCE 1e-12
#define VIOLATION_NOISE 1e-15

struct pricing {
    const struct shortlist *list;
    const double *origin, *step;
    double *slacks;               /* at the origin */
    double origin_length, length; /* the second includes the step's */
    bool *is_ignored;             /* by item: never to be chosen */
    double *products;
    struct ranked *candidates;
    int64_t candidate_count;
    double repricing_level;
};

bool pricing_create(struct pricing *pricing, const struct shortlist *list, const double *origin,
                    const double *step, struct arena *arena);

void pricing_move_origin(struct pricing *pricing, const double *origin);

/* To be called after each change to the origin or the step. */
void pricing_measure_step(struct pricing *pricing);

double pricing_amount(const struct pricing *pricing, int64_t item);

/* An inequality that is not active; -1 if the step meets them all. */
int64_t pricing_worst(struct pricing *pricing);

/* Prices the whole list, and returns how many `candidates` it has made of the worst. The very worst
 * comes first, and a key is minus a violation. */
int64_t pricing_select(struct pricing *pricing, int64_t most);
