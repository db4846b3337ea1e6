#include "sweep/screen.h"

#include <float.h>

/* Each operation here rounds alike at any width, so the choice cannot change a result. */
#if defined(__x86_64__) && !defined(__clang__)
#define ON_WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define ON_WIDEST_VECTORS
#endif

ON_WIDEST_VECTORS static void screen_rows(struct screen screen, const struct batch *batch,
                                          double *restrict slacks) {
    const stored_double *lower = batch->lower, *upper = batch->upper;
    double least_square = batch->norms_are_inexact ? INFINITY : SMALLEST_SQUARE;
    for (int64_t k = 0, count = batch->count; k < count; k++) {
        double square = batch->squared_norm[k], norm = sqrt(square);
        double scaled_slack =
            -limit_excess(lower[k], upper[k], batch->first[k], screen.is_ray) / norm;
        bool is_clear = (scaled_slack >= screen.least_slack) & (square > least_square) &
                        (square + fabs(batch->first[k]) < 1 / SMALLEST_SQUARE) &
                        (limit_excess(lower[k], upper[k], batch->second[k], false) <=
                         norm * screen.anchor_margin);
        slacks[k] = is_clear ? scaled_slack : NAN;
    }
}

void screen_batch(struct screen screen, const struct batch *batch, double *slacks) {
    screen_rows(screen, batch, slacks);
}

float slack_as_float(double scaled_slack) {
    double lowered = scaled_slack - 0x1p-22 * fabs(scaled_slack) - FLT_MIN;
    lowered = lowered > FLT_MAX ? FLT_MAX : lowered;
    return (float)(lowered < -FLT_MAX ? -INFINITY : lowered);
}

ON_WIDEST_VECTORS static void remember_run(int64_t count, const double *slacks,
                                           float *restrict kept) {
    for (int64_t k = 0; k < count; k++)
        kept[k] = slack_as_float(slacks[k]);
}

void remember_batch(const struct batch *batch, const double *slacks, uint8_t target,
                    const struct row_memory *memory) {
    float *kept = memory->scaled_slack + batch->own_base;
    uint8_t *targets = memory->target + batch->own_base;
    if (batch_span(batch) == batch->count) {
        remember_run(batch->count, slacks, kept + batch->rows[0]);
        memset(targets + batch->rows[0], target, (size_t)batch->count);
        return;
    }
    float rounded[BATCH_ROWS];
    remember_run(batch->count, slacks, rounded);
    for (int64_t k = 0, count = batch->count; k < count; k++) {
        kept[batch->rows[k]] = rounded[k];
        targets[batch->rows[k]] = target;
    }
}
