/* An optimal basis of an LP, from an optimum that any method found. Of a tall problem, rank 0 holds
 * only the rows that bind or have been in the way; all others are basic. */
#pragma once

#include "engines/simplex/simplex.h"
#include "run/run.h"

struct optimal_basis {
    struct arena arena;
    bool is_found, is_tall;
    int64_t count, *rows; /* the numbers of the held rows, ascending */
    double *x;
    struct program program; /* on rank 0: the held rows, */
    struct simplex *engine; /* and the engine at the basis */
};

/* Collective. On rank 0, the run has the objective and says when to stop; on the others it has only
 * the problem and the sweeper. The caller frees the basis, also after a failure. */
success optimal_basis_find(struct optimal_basis *basis, struct run *run,
                           const struct solution *optimum);
void optimal_basis_free(struct optimal_basis *basis);
