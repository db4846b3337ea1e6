#include "linalg/qr_update.h"

#include "core/vector.h"
#include "linalg/dense.h"
#include "linalg/envelope.h"

#include <cblas.h>

success qr_create(struct qr *qr, int64_t n, struct arena *arena) {
    *qr = (struct qr){n, 0, arena_matrix(arena, n, n), arena_matrix(arena, n, n),
                      arena_vector(arena, n)};
    return arena_ok(arena);
}

void qr_clear(struct qr *qr) {
    int64_t n = qr->n;
    qr->count = 0;
    vector_fill(n * n, 0, qr->vectors);
    for (int64_t j = 0; j < n; j++)
        qr->vectors[j * n + j] = 1;
}

bool qr_clear_with_metric(struct qr *qr, struct shift_search search) {
    qr->count = 0;
    return !isnan(convexify_by_shift(qr->n, qr->vectors, search, qr->work)) &&
           envelope_invert_lower(qr->n, qr->vectors);
}

void qr_coordinates(const struct qr *qr, const double *a, double *coordinates) {
    dense_multiply(qr->n, qr->n, qr->vectors, a, coordinates);
}

void qr_combine(const struct qr *qr, int64_t first, int64_t end, const double *coordinates,
                double *result) {
    dense_multiply_transposed(end - first, qr->n, qr->vectors + first * qr->n, coordinates + first,
                              result);
}

double qr_distance(const struct qr *qr, const double *coordinates) {
    return vector_norm(qr->n - qr->count, coordinates + qr->count);
}

/* One Householder reflection turns the whole part across into its first coordinate. */
void qr_append(struct qr *qr, double *coordinates) {
    int64_t n = qr->n, k = qr->count;
    double diagonal = coordinates[k];
    if (vector_largest(n - k - 1, coordinates + k + 1) > 0) {
        diagonal = -copysign(qr_distance(qr, coordinates), coordinates[k]);
        coordinates[k] -= diagonal;
        qr_combine(qr, k, n, coordinates, qr->work);
        cblas_dger(CblasRowMajor, (int)(n - k), (int)n, 1 / (diagonal * coordinates[k]),
                   coordinates + k, 1, qr->work, 1, qr->vectors + k * n, (int)n);
    }
    for (int64_t i = 0; i < k; i++)
        qr->triangle[i * n + k] = coordinates[i];
    qr->triangle[k * n + k] = diagonal;
    qr->count++;
}

/* Closing the gap leaves one entry below the diagonal in each later column; a Givens rotation
 * clears each. */
void qr_remove(struct qr *qr, int64_t position, double *coordinates) {
    int64_t n = qr->n, k = --qr->count;
    for (int64_t i = 0; i <= k; i++) {
        int64_t from = larger(position + 1, i);
        double *row = qr->triangle + i * n;
        vector_copy(k + 1 - from, row + from, row + from - 1);
    }
    for (int64_t j = position; j < k; j++) {
        double *upper = qr->triangle + j * n + j, *lower = upper + n;
        double length = vector_norm(2, (double[]){*upper, *lower});
        double cosine = *upper / length, sine = *lower / length;
        cblas_drot((int)(k - j), upper, 1, lower, 1, cosine, sine);
        cblas_drot((int)n, qr->vectors + j * n, 1, qr->vectors + (j + 1) * n, 1, cosine, sine);
        if (coordinates) {
            double first = coordinates[j], second = coordinates[j + 1];
            coordinates[j] = cosine * first + sine * second;
            coordinates[j + 1] = cosine * second - sine * first;
        }
    }
}

static void solve(const struct qr *qr, enum CBLAS_TRANSPOSE transpose, double *x) {
    if (qr->count > 0)
        cblas_dtrsv(CblasRowMajor, CblasUpper, transpose, CblasNonUnit, (int)qr->count,
                    qr->triangle, (int)qr->n, x, 1);
}

void qr_solve(const struct qr *qr, double *x) {
    solve(qr, CblasNoTrans, x);
}

void qr_solve_transposed(const struct qr *qr, double *x) {
    solve(qr, CblasTrans, x);
}
