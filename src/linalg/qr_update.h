/* A QR factorization that is updated as vectors come and go, at O(n^2) each.
 *
 * With the held vectors as the columns of N, the rows of V satisfy V N = [R; 0] with R upper
 * triangular. So the rows of V past the first `count` span the directions orthogonal to all held
 * vectors. They are orthonormal in a metric H, V H V' = I, as in Goldfarb and Idnani's method. */
#pragma once

#include "core/memory.h"

struct basis {
    int64_t n, count;
    double *vectors;  /* V */
    double *triangle; /* R, in rows of n */
    double *work;
};

bool basis_create(struct basis *basis, int64_t n, struct pool *pool);

/* Empties the basis, with H = I. */
void basis_clear(struct basis *basis);

/* Empties the basis, with the H that the caller has put in `vectors`. False if that is not positive
 * definite. */
bool basis_clear_with_metric(struct basis *basis);

/* coordinates = V a. The first `count` lie along the held vectors, and the rest across them. */
void basis_coordinates(const struct basis *basis, const double *a, double *coordinates);

/* result = the sum of rows `first` to `end` - 1 of V, each times its own entry of `coordinates`. */
void basis_combine(const struct basis *basis, int64_t first, int64_t end, const double *coordinates,
                   double *result);

/* The length of the part across the held vectors. */
double basis_distance(const struct basis *basis, const double *coordinates);

/* Holds the vector with these coordinates, which are overwritten. Its distance must not be zero. */
void basis_append(struct basis *basis, double *coordinates);

/* Releases a held vector. `coordinates`, if given, go on describing the vector that they did. */
void basis_remove(struct basis *basis, int64_t position, double *coordinates);

/* Solve R x = b and R'x = b in place. */
void basis_solve(const struct basis *basis, double *x);
void basis_solve_transposed(const struct basis *basis, double *x);
