/* The rows stay on their ranks, and their unknowns are eliminated. That leaves the normal equations
 * Q + D + A' E^-1 A, of order n, which are summed over the ranks and factored by ScaLAPACK. */
#pragma once

#include "engines/ipm/part.h"
#include "linalg/block_cyclic.h"

struct normal_equations {
    const struct problem *problem;
    const struct ipm_part *part;
    struct block_cyclic normal;
    double *weights;    /* E^-1, for this rank's rows */
    double *row_values; /* one for each of those rows */
    double *x, *sums;   /* one for each variable, on every rank */
    double *is_out;     /* the same: 1 or 0 */
    double *panel, *chunk, *weighted;
};

/* Collective. Makes the part of a problem, whose variables and objective rank 0 gives as a program;
 * the others give NULL. The caller frees the system, also after a failure. */
success normal_equations_create(struct normal_equations *system, const struct comm *comm,
                                const struct problem *problem, const struct program *program,
                                struct ipm_part *part, struct arena *arena);
void normal_equations_free(struct normal_equations *system);
