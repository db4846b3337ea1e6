/* The first look at a batch of rows, which clears most of them. It runs for every row of a pass, so
 * its loops are written for the compiler to put on vectors. */
#pragma once

#include "rows/subset.h"

/* A squared norm between this and its inverse has neither underflowed nor overflowed. */
#define SMALLEST_SQUARE 1e-280

struct screen {
    bool is_ray;
    double least_slack;   /* of the target, for a row to be cleared */
    double anchor_margin; /* infinite if the anchor is not to be checked */
};

/* By how much a product passes the row's limits; for a ray, how fast it heads past them. */
static inline double limit_excess(double lower, double upper, double product, bool is_ray) {
    if (is_ray) {
        lower = lower > -NO_LIMIT ? 0 : lower;
        upper = upper < NO_LIMIT ? 0 : upper;
    }
    double above = product - upper, below = lower - product;
    return above > below ? above : below;
}

/* Stores how far inside each row the target lies, or NaN for a row that needs a closer look. */
void screen_batch(struct screen screen, const struct row_block *block, const struct batch *batch,
                  double *slacks);

/* Notes the scaled slacks as those of a remembered target. A row with NaN will not be skipped. */
void remember_batch(const struct batch *batch, const double *slacks, uint8_t target,
                    const struct block_memory *memory);

/* Rounds toward minus infinity, near enough. */
float slack_as_float(double scaled_slack);
