#include "engines/ipm/scaling.h"

#include <stdlib.h>

enum { PASSES = 10 };

static const double widest_spread = 10;

/* Divides the factors of the variables, or those of the rows, by the mean size of their entries. */
static void balance(const struct ipm_part *part, int64_t first, int64_t end, const double *counts,
                    double *factors, double *sums) {
    part_multiply(part, READ_MAGNITUDE, factors, sums);
    for (int64_t k = first; k < end; k++)
        if (factors[k] > 0 && isnormal(sums[k]))
            factors[k] = counts[k] / sums[k];
}

static double curvature(const struct ipm_part *part, int64_t j) {
    const struct sparse *q = part->quadratic;
    for (int64_t k = q->starts[j]; k < q->starts[j + 1]; k++)
        if (q->indices[k] == j)
            return q->values[k];
    return 0;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The variables that move most freely are those of least curvature, so the lowest decile sets the
 * standard. A variable that is in no row is scaled to it. One whose entries in A are tiny, and
 * would give it a huge unit, is held near it. */
static void scale_by_curvature(const struct ipm_part *part, const double *counts, double *factors,
                               double *work) {
    int64_t count = 0;
    for (int64_t j = 0; j < part->columns; j++)
        if (counts[j] > 0 && factors[j] > 0 && curvature(part, j) > 0)
            work[count++] = factors[j] * sqrt(curvature(part, j));
    qsort(work, (size_t)count, sizeof *work, ascending);
    double standard = count > 0 ? work[count / 10] : 1;
    for (int64_t j = 0; j < part->columns; j++)
        if (factors[j] > 0 && curvature(part, j) > 0) {
            double factor = standard / sqrt(curvature(part, j));
            factors[j] = counts[j] == 0 ? factor : fmin(factors[j], widest_spread * factor);
        }
}

success choose_units(struct ipm_part *part) {
    struct arena arena = {.error = part->arena->error};
    int64_t n = part->columns, count = part->constraints;
    double *factors = part->unit, *counts = arena_vector(&arena, count);
    double *sums = arena_vector(&arena, count);
    success ok = part_agree(part, arena_ok(&arena));
    if (ok) {
        for (int64_t k = 0; k < count; k++)
            factors[k] = takes_part(part, k);
        part_multiply(part, READ_PATTERN, factors, counts);
        for (int pass = 0; pass < PASSES; pass++) {
            balance(part, n, count, counts, factors, sums);
            balance(part, 0, n, counts, factors, sums);
        }
        scale_by_curvature(part, counts, factors, sums);
        balance(part, n, count, counts, factors, sums);
        for (int64_t k = 0; k < count; k++)
            part->unit[k] = !isnormal(factors[k]) ? 1 : k < n ? factors[k] : 1 / factors[k];
    }
    arena_free(&arena);
    return ok;
}
