/* What a sweep finds, in a form that ranks can merge. */
#pragma once

#include "comm/comm.h"
#include "core/ranking.h"
#include "rows/kind/hard.h"

#include <math.h>

/* A blocker's key is the step at which it blocks, its urgency how far the target violates it, and
 * its id its side. */
#define NO_BLOCKER ((struct ranked){INFINITY, -INFINITY, INT64_MAX})

struct sweep_result {
    int64_t nearest_count, block_count;
    double anchor_violation, target_violation; /* the worst; 0 if within tolerance */
    int64_t broken_rows;                       /* whose product was not finite */
    struct ranked blockers[]; /* the nearest, in order, then the nearest of each block */
};

static inline size_t sweep_result_size(int64_t blocker_count) {
    return sizeof(struct sweep_result) + (size_t)blocker_count * sizeof(struct ranked);
}

/* Gathers one rank's results. */
struct collector {
    struct sweep_result *result;
    struct ranked *buffer; /* room for 4 x nearest_count */
    int64_t buffered;
    struct ranked threshold; /* what ranks after this is not among the nearest */
    int64_t block_rows;
};

void collector_start(struct collector *collector, int64_t nearest_count, int64_t block_count,
                     int64_t rows);
bool collector_wants(const struct collector *collector, const struct ranked *blocker);
void collector_add(struct collector *collector, const struct ranked *blocker);
void collector_finish(struct collector *collector);

/* Collective. Leaves the results of all ranks on each. */
success sweep_result_reduce(const struct comm *comm, struct sweep_result *result);

/* Writes the side of each blocker once, and returns how many there are. */
int64_t sweep_result_sides(const struct sweep_result *result, int64_t *sides);
