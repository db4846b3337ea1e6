/* The first look at a batch of rows, which clears most of them. It runs for every row of a pass, so
 * its loops are written for the compiler to put on vectors. */
#pragma once

#include "rows/batch.h"

struct screen {
    bool is_ray;
    double least_slack;   /* of the target, for a row to be cleared */
    double anchor_margin; /* infinite if the anchor is not to be checked */
};

/* Stores how far inside each row the target lies, or NaN for a row that needs a closer look. */
void screen_batch(struct screen screen, const struct batch *batch, double *slacks);

/* Notes the scaled slacks as those of a remembered target. A row with NaN will not be skipped. */
void remember_batch(const struct batch *batch, const double *slacks, uint8_t target,
                    const struct row_memory *memory);

/* Rounds toward minus infinity, near enough. */
float slack_as_float(double scaled_slack);
