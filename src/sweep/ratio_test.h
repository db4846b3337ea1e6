/* The work that each rank does on its own rows, with no communication.
 *
 * Distances are measured after scaling: column j is multiplied by scale[j], and then each row is
 * divided by its norm. Points and directions are given in the user's units. */
#pragma once

#include "model/problem.h"
#include "rows/batch.h"
#include "sweep/blockers.h"
#include "sweep/side_set.h"

enum { REMEMBERED_TARGETS = 64, HISTOGRAM_BINS = 2048 };

/* A ratio test from an anchor toward a target. Holds no pointer, so it can be broadcast. */
struct sweep {
    struct subset subset;
    bool is_ray;       /* the target is a direction, and steps have no upper end */
    bool check_anchor; /* also find the anchor's worst violation */
    /* The distance by which each point may violate any inequality; negative to demand room. */
    double anchor_margin, target_margin;
    double tolerance;   /* a row blocks only if violated by more than this times |a|.|target| */
    double near_radius; /* if positive, rows this close to the target become the NEAR_ROWS */
    int64_t nearest_count, block_count; /* how many blockers of each kind to return */
    int64_t listed_count;               /* of sides that may not block */
};

struct local_sweep {
    const struct problem *problem;
    kernel_function *kernel;
    double *scale, *anchor, *target;
    struct side_set listed;
    struct collector collector;
    struct batch *batch;
    double *row; /* room for one */
    struct row_memory memory;
    double *old_targets;
    int old_target_count;
};

success local_sweep_create(struct local_sweep *local, const struct problem *problem,
                           kernel_function *kernel, int64_t most_blockers, struct arena *arena);

/* Leaves this rank's results in its collector. */
void local_sweep_run(struct local_sweep *local, const struct sweep *sweep);

/* Counts the rows of the subset by their distance from the target: violated ones in bin 0, the
 * others by histogram_edge. */
void local_sweep_histogram(struct local_sweep *local, const struct sweep *sweep, int64_t *bins);

/* The least distance that falls in a bin. */
double histogram_edge(int64_t bin);
