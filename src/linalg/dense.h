/* BLAS and LAPACK on row-major matrices. Every size must fit an int. */
#pragma once

#include "core/error.h"

double dense_dot(int64_t n, const double *x, const double *y);

/* result = A x, and result = A'y. */
void dense_multiply(int64_t rows, int64_t columns, const double *a, const double *x,
                    double *result);
void dense_multiply_transposed(int64_t rows, int64_t columns, const double *a, const double *y,
                               double *result);

/* A += factor x y'. */
void dense_add_outer(int64_t rows, int64_t columns, double factor, const double *x, const double *y,
                     double *a);

/* A += X'Y, where X and Y have `count` rows and A is square. */
void dense_add_outers(int64_t count, int64_t n, const double *x, const double *y, double *a);

/* result = A B', where both have `columns` columns. */
void dense_product_with_transpose(int64_t a_rows, int64_t b_rows, int64_t columns, const double *a,
                                  const double *b, double *result);

/* Overwrites A by its inverse, or by nothing of use unless `is_regular`. */
success dense_invert(int64_t n, double *a, bool *is_regular, struct error *error);

/* result = Z H Z' for a symmetric H; `work` is as large as Z. */
void dense_congruence(int64_t rows, int64_t columns, const double *z, const double *h, double *work,
                      double *result);

/* Overwrites the lower triangle with L, where A = L L'. False if A is not positive definite. */
bool dense_cholesky(int64_t n, double *a);
void dense_cholesky_solve(int64_t n, const double *factor, double *x);

/* Overwrites L by its inverse, and clears the upper triangle. */
bool dense_invert_lower(int64_t n, double *factor);

/* Overwrites a symmetric matrix with its eigenvectors, one a row, by rising eigenvalue. */
success dense_eigen(int64_t n, double *a, double *values, struct error *error);
