#include "linalg/dense.h"

#include "core/memory.h"
#include "core/vector.h"

#include <cblas.h>
#include <lapacke.h>

/* LAPACK is called on the transpose, in its own column-major order, to spare LAPACKE's copies: our
 * lower triangle is its upper one. */

enum { INVERSION_BLOCK = 64 };

double dense_dot(int64_t n, const double *x, const double *y) {
    return cblas_ddot((int)n, x, 1, y, 1);
}

void dense_multiply(int64_t rows, int64_t columns, const double *a, const double *x,
                    double *result) {
    vector_fill(rows, 0, result);
    if (rows > 0 && columns > 0)
        cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)rows, (int)columns, 1, a, (int)columns, x, 1,
                    1, result, 1);
}

void dense_multiply_transposed(int64_t rows, int64_t columns, const double *a, const double *y,
                               double *result) {
    vector_fill(columns, 0, result);
    if (rows > 0 && columns > 0)
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)rows, (int)columns, 1, a, (int)columns, y, 1, 1,
                    result, 1);
}

void dense_add_outer(int64_t rows, int64_t columns, double factor, const double *x, const double *y,
                     double *a) {
    cblas_dger(CblasRowMajor, (int)rows, (int)columns, factor, x, 1, y, 1, a, (int)columns);
}

void dense_add_outers(int64_t count, int64_t n, const double *x, const double *y, double *a) {
    int size = (int)n;
    if (count > 0)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, size, size, (int)count, 1, x, size, y,
                    size, 1, a, size);
}

void dense_product_with_transpose(int64_t a_rows, int64_t b_rows, int64_t columns, const double *a,
                                  const double *b, double *result) {
    int m = (int)a_rows, n = (int)b_rows, k = (int)columns;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, n, k, 1, a, k, b, k, 0, result, n);
}

success dense_invert(int64_t n, double *a, bool *is_regular, struct error *error) {
    struct arena arena = {.error = error};
    int size = (int)n, *pivots = arena_allocate(&arena, n, sizeof *pivots);
    double *work = arena_matrix(&arena, INVERSION_BLOCK, n);
    bool allocated = arena_ok(&arena);
    *is_regular = allocated &&
                  LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, size, size, a, size, pivots) == 0 &&
                  LAPACKE_dgetri_work(LAPACK_COL_MAJOR, size, a, size, pivots, work,
                                      INVERSION_BLOCK * size) == 0;
    arena_free(&arena);
    return allocated;
}

void dense_congruence(int64_t rows, int64_t columns, const double *z, const double *h, double *work,
                      double *result) {
    int m = (int)rows, n = (int)columns;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, m, n, n, 1, z, n, h, n, 0, work, n);
    dense_product_with_transpose(rows, rows, columns, work, z, result);
}

bool dense_cholesky(int64_t n, double *a) {
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', (int)n, a, (int)n) != 0)
        return false;
    for (int64_t j = 0; j < n; j++) /* not every LAPACK notices a NaN */
        if (!isfinite(a[j * n + j]))
            return false;
    return true;
}

void dense_cholesky_solve(int64_t n, const double *factor, double *x) {
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, (int)n, factor, (int)n, x,
                1);
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, (int)n, factor, (int)n, x, 1);
}

bool dense_invert_lower(int64_t n, double *factor) {
    for (int64_t i = 0; i < n; i++)
        vector_fill(n - i - 1, 0, factor + i * n + i + 1);
    return LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', (int)n, factor, (int)n) == 0;
}

success dense_eigen(int64_t n, double *a, double *values, struct error *error) {
    int result = LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', (int)n, a, (int)n, values);
    return result == 0 ||
           FAIL(error, result == LAPACK_WORK_MEMORY_ERROR ? WEDGE_ERROR_MEMORY : WEDGE_ERROR_SYSTEM,
                "LAPACK's dsyevd failed with code %d", result);
}
