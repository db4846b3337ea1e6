/* Sparse symmetric systems on one rank, factored as L D L' by MUMPS. MPI must be running. A pattern
 * is analysed once, and then factored with any values. */
#pragma once

#include "model/sparse.h"

struct symmetric;

enum pivoting {
    /* Pivots of order 1 and 2, chosen for stability. Takes any matrix. */
    PIVOTING_STABLE,
    /* The diagonal, in the order that keeps the factor sparse: the fastest, for a definite matrix
     * or for [H A'; A -D] with H and D positive definite. */
    PIVOTING_NONE,
};

struct inertia {
    int64_t negative; /* eigenvalues */
    bool is_singular; /* then nothing else is known, and there is no factor to solve with */
};

/* `triangle` is square and holds each entry off the diagonal on one side only, either. Repeats are
 * added up. Its values are not read. NULL on an error. */
struct symmetric *symmetric_create(const struct sparse *triangle, enum pivoting pivoting,
                                   struct error *error);
void symmetric_free(struct symmetric *system);

/* Applies to the factorizations that follow. */
void symmetric_set_pivoting(struct symmetric *system, enum pivoting pivoting);

/* `values` are in the order of the triangle's. A matrix that is singular or not finite is no error:
 * `inertia` calls both singular. */
success symmetric_factor(struct symmetric *system, const double *values, struct inertia *inertia);

/* Overwrites a right-hand side with the solution. */
success symmetric_solve(struct symmetric *system, double *x);

/* The operations that the analysis expects a factorization to take. */
double symmetric_operations(const struct symmetric *system);
