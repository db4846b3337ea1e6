/* A symmetric matrix on the variables that are not held, shifted until it is positive definite. */
#pragma once

#include "core/memory.h"

struct definite {
    int64_t n, count;
    double *matrix;  /* n x n, filled in by the owner */
    double *weights; /* a shift adds shift * weights to the diagonal */
    int64_t *free;   /* the `count` variables that are not held */
    double *factor, *work;
    double latest_shift; /* the last one that was needed: where the next search begins */
};

success definite_create(struct definite *definite, int64_t n, struct arena *arena);

/* Chooses the variables, and weighs each by its size at x, so that a shift restrains relative
 * change. `held` may be NULL. */
void definite_select(struct definite *definite, const bool *held, const double *x);

/* Copies the matrix of the chosen variables into `factor`, as count x count. */
void definite_gather(struct definite *definite);

/* False if the shifted matrix is not positive definite. */
bool definite_try(struct definite *definite, double shift);

/* Factors with `least` if that will do, else with a shift within a small factor of the least that
 * does. False only if the matrix is not finite. */
bool definite_factor(struct definite *definite, double least);

/* The result is zero on held variables, and may overwrite the right side. */
void definite_solve(const struct definite *definite, const double *right, double *result);

/* Adds weight * vector vector' to an n x n matrix, at a cost in proportion to the vector's entries.
 */
void add_outer_product(int64_t n, double weight, const double *vector, double *matrix);
