#include "linalg/qr_update.h"

#include "core/vector.h"
#include "linalg/dense.h"

#include <cblas.h>

bool basis_create(struct basis *basis, int64_t n, struct pool *pool) {
    *basis = (struct basis){n, 0, pool_matrix(pool, n, n), pool_matrix(pool, n, n),
                            pool_vector(pool, n)};
    return pool_ok(pool);
}

void basis_clear(struct basis *basis) {
    int64_t n = basis->n;
    basis->count = 0;
    vector_fill(n * n, 0, basis->vectors);
    for (int64_t j = 0; j < n; j++)
        basis->vectors[j * n + j] = 1;
}

bool basis_clear_with_metric(struct basis *basis) {
    basis->count = 0;
    return dense_cholesky(basis->n, basis->vectors) && dense_invert_lower(basis->n, basis->vectors);
}

void basis_coordinates(const struct basis *basis, const double *a, double *coordinates) {
    dense_multiply(basis->n, basis->n, basis->vectors, a, coordinates);
}

void basis_combine(const struct basis *basis, int64_t first, int64_t end, const double *coordinates,
                   double *result) {
    dense_multiply_transposed(end - first, basis->n, basis->vectors + first * basis->n,
                              coordinates + first, result);
}

double basis_distance(const struct basis *basis, const double *coordinates) {
    return vector_norm(basis->n - basis->count, coordinates + basis->count);
}

/* One Householder reflection turns the whole part across into its first coordinate. */
void basis_append(struct basis *basis, double *coordinates) {
    int64_t n = basis->n, k = basis->count;
    double diagonal = coordinates[k];
    if (vector_largest(n - k - 1, coordinates + k + 1) > 0) {
        diagonal = -copysign(basis_distance(basis, coordinates), coordinates[k]);
        coordinates[k] -= diagonal;
        basis_combine(basis, k, n, coordinates, basis->work);
        cblas_dger(CblasRowMajor, (int)(n - k), (int)n, 1 / (diagonal * coordinates[k]),
                   coordinates + k, 1, basis->work, 1, basis->vectors + k * n, (int)n);
    }
    for (int64_t i = 0; i < k; i++)
        basis->triangle[i * n + k] = coordinates[i];
    basis->triangle[k * n + k] = diagonal;
    basis->count++;
}

/* Closing the gap leaves one entry below the diagonal in each later column; a Givens rotation
 * clears each. */
void basis_remove(struct basis *basis, int64_t position, double *coordinates) {
    int64_t n = basis->n, k = --basis->count;
    for (int64_t i = 0; i <= k; i++) {
        int64_t from = larger(position + 1, i);
        double *row = basis->triangle + i * n;
        vector_copy(k + 1 - from, row + from, row + from - 1);
    }
    for (int64_t j = position; j < k; j++) {
        double *upper = basis->triangle + j * n + j, *lower = upper + n;
        double length = vector_norm(2, (double[]){*upper, *lower});
        double cosine = *upper / length, sine = *lower / length;
        cblas_drot((int)(k - j), upper, 1, lower, 1, cosine, sine);
        cblas_drot((int)n, basis->vectors + j * n, 1, basis->vectors + (j + 1) * n, 1, cosine,
                   sine);
        if (coordinates) {
            double first = coordinates[j], second = coordinates[j + 1];
            coordinates[j] = cosine * first + sine * second;
            coordinates[j + 1] = cosine * second - sine * first;
        }
    }
}

static void solve(const struct basis *basis, enum CBLAS_TRANSPOSE transpose, double *x) {
    if (basis->count > 0)
        cblas_dtrsv(CblasRowMajor, CblasUpper, transpose, CblasNonUnit, (int)basis->count,
                    basis->triangle, (int)basis->n, x, 1);
}

void basis_solve(const struct basis *basis, double *x) {
    solve(basis, CblasNoTrans, x);
}

void basis_solve_transposed(const struct basis *basis, double *x) {
    solve(basis, CblasTrans, x);
}
