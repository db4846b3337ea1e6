/* The communicator as a BLACS grid, as square as its size allows, with the ranks in row-major
 * order. */
#pragma once

#include "comm/comm.h"

struct grid {
    const struct comm *comm; /* NULL until the grid exists */
    int handle, context;
    int rows, columns;
    int row, column; /* of this rank */
};

/* All are collective. */
void grid_create(struct grid *grid, const struct comm *comm);
void grid_free(struct grid *grid);

/* `parts` holds counts[r] numbers for each rank r in turn. Each rank gets the sum of its parts. */
success grid_sum_parts(const struct grid *grid, const double *parts, const int *counts,
                       double *own);
