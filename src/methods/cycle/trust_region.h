/* A box around the anchor, for objectives that are not convex. Over a shortlist these find ever new
 * minima in the gaps between the listed rows. Within a small enough box there are no gaps. */
#pragma once

#include "tall/master/master.h"

struct trust_region {
    double radius, first_radius; /* 0 while there is no box */
    int64_t blocked_sweeps;      /* since there last was one */
};

/* Whether the target rests on the box, and so is no optimum of the problem. */
bool trust_region_holds_target(const struct master *master);

/* Resizes the box after a sweep over all rows. Call it before the anchor moves. */
void trust_region_resize(struct trust_region *region, const struct master *master,
                         const struct sweep_outcome *outcome);

/* Lists the box, around the anchor. */
success trust_region_place(const struct trust_region *region, struct master *master);
