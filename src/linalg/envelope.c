#include "linalg/envelope.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* Plain loops beat LAPACK if the envelope holds less than one in this many entries. */
enum { THIN = 50 };

static int64_t first_entry(const double *row, int64_t diagonal) {
    int64_t j = 0;
    while (j < diagonal && row[j] == 0)
        j++;
    return j;
}

static bool is_thin(int64_t n, const double *a) {
    int64_t count = 0;
    for (int64_t i = 0; i < n && count * THIN < n * n; i++)
        count += i + 1 - first_entry(a + i * n, i);
    return count * THIN < n * n;
}

bool envelope_cholesky(int64_t n, double *a) {
    if (!is_thin(n, a))
        return dense_cholesky(n, a);
    for (int64_t i = 0; i < n; i++) {
        double *row = a + i * n;
        int64_t first = first_entry(row, i);
        for (int64_t j = first; j < i; j++)
            row[j] = (row[j] - dense_dot(j - first, row + first, a + j * n + first)) / a[j * n + j];
        double pivot = row[i] - dense_dot(i - first, row + first, row + first);
        if (!(pivot > 0 && isfinite(pivot)))
            return false;
        row[i] = sqrt(pivot);
    }
    return true;
}

/* Row i of the inverse is built in place from the left: step k uses up entry k of the factor's row,
 * and changes only the entries up to k. */
bool envelope_invert_lower(int64_t n, double *factor) {
    if (!is_thin(n, factor))
        return dense_invert_lower(n, factor);
    for (int64_t i = 0; i < n; i++) {
        double *row = factor + i * n;
        for (int64_t k = first_entry(row, i); k < i; k++) {
            double share = -row[k] / row[i];
            row[k] = 0;
            vector_step(k + 1, row, share, factor + k * n, row);
        }
        row[i] = 1 / row[i];
        for (int64_t j = 0; j < n; j++)
            row[j] = j > i || fabs(row[j]) < SUBNORMAL_GUARD * row[i] ? 0 : row[j];
    }
    return true;
}
