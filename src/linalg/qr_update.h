/* A QR factorization that is updated as vectors come and go, at O(n^2) each.
 *
 * With the held vectors as the columns of N, the rows of V satisfy V N = [R; 0] with R upper
 * triangular. So the rows of V past the first `count` span the directions orthogonal to all held
 * vectors. They are orthonormal in a metric H, V H V' = I, as in Goldfarb and Idnani's method. */
#pragma once

#include "core/memory.h"
#include "linalg/convexify.h"

struct qr {
    int64_t n, count;
    double *vectors;  /* V */
    double *triangle; /* R, in rows of n */
    double *work;
};

success qr_create(struct qr *qr, int64_t n, struct arena *arena);

/* Empties the factorization, with H = I. */
void qr_clear(struct qr *qr);

/* Empties the factorization, with the H that the caller has put in `vectors`, shifted as the search
 * says. False if that does not make it positive definite. */
bool qr_clear_with_metric(struct qr *qr, struct shift_search search);

/* coordinates = V a. The first `count` lie along the held vectors, and the rest across them. */
void qr_coordinates(const struct qr *qr, const double *a, double *coordinates);

/* result = the sum of rows `first` to `end` - 1 of V, each times its own entry of `coordinates`. */
void qr_combine(const struct qr *qr, int64_t first, int64_t end, const double *coordinates,
                double *result);

/* The length of the part across the held vectors. */
double qr_distance(const struct qr *qr, const double *coordinates);

/* Holds the vector with these coordinates, which are overwritten. Its distance must not be zero. */
void qr_append(struct qr *qr, double *coordinates);

/* Releases a held vector. `coordinates`, if given, go on describing the vector that they did. */
void qr_remove(struct qr *qr, int64_t position, double *coordinates);

/* Solve R x = b and R'x = b in place. */
void qr_solve(const struct qr *qr, double *x);
void qr_solve_transposed(const struct qr *qr, double *x);
