#include "sweep/screen.h"

#include "core/vector.h"

#include <float.h>

/* Each operation here rounds alike at any width, so the choice cannot change a result. */
#if defined(__x86_64__) && !defined(__clang__)
#define ON_WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define ON_WIDEST_VECTORS
#endif

static const stored_double *gather_limits(struct limits limits, const struct batch *batch,
                                          double *room) {
    if (limits.stride == 0)
        vector_fill(batch->count, limits.values[0], room);
    else if (batch_span(batch) == batch->count)
        return limits.values + batch->rows[0];
    else
        for (int64_t k = 0; k < batch->count; k++)
            room[k] = limits.values[batch->rows[k]];
    return room;
}

ON_WIDEST_VECTORS static void screen_rows(struct screen screen, double least_square,
                                          const stored_double *lower, const stored_double *upper,
                                          const struct batch *batch, double *restrict clearances) {
    for (int64_t k = 0, count = batch->count; k < count; k++) {
        double square = batch->squared_norm[k], norm = sqrt(square);
        double clearance = -limit_excess(lower[k], upper[k], batch->first[k], screen.is_ray) / norm;
        bool is_clear = (clearance >= screen.least_clearance) & (square > least_square) &
                        (square + fabs(batch->first[k]) < 1 / SMALLEST_SQUARE) &
                        (limit_excess(lower[k], upper[k], batch->second[k], false) <=
                         norm * screen.anchor_margin);
        clearances[k] = is_clear ? clearance : NAN;
    }
}

void screen_batch(struct screen screen, const struct row_block *block, const struct batch *batch,
                  double *clearances) {
    double lower[BATCH_ROWS], upper[BATCH_ROWS];
    screen_rows(screen, block->repeats ? INFINITY : SMALLEST_SQUARE,
                gather_limits(block->lower, batch, lower),
                gather_limits(block->upper, batch, upper), batch, clearances);
}

float clearance_as_float(double clearance) {
    double lowered = clearance - 0x1p-22 * fabs(clearance) - FLT_MIN;
    lowered = lowered > FLT_MAX ? FLT_MAX : lowered;
    return (float)(lowered < -FLT_MAX ? -INFINITY : lowered);
}

ON_WIDEST_VECTORS static void remember_run(int64_t count, const double *clearances,
                                           float *restrict kept) {
    for (int64_t k = 0; k < count; k++)
        kept[k] = clearance_as_float(clearances[k]);
}

void remember_batch(const struct batch *batch, const double *clearances, uint8_t target,
                    const struct block_memory *memory) {
    const struct block_memory kept = *memory; /* a copy, which the stores cannot alias */
    if (batch_span(batch) == batch->count) {
        remember_run(batch->count, clearances, kept.clearance + batch->rows[0]);
        memset(kept.target + batch->rows[0], target, (size_t)batch->count);
        return;
    }
    float rounded[BATCH_ROWS];
    remember_run(batch->count, clearances, rounded);
    for (int64_t k = 0, count = batch->count; k < count; k++) {
        kept.clearance[batch->rows[k]] = rounded[k];
        kept.target[batch->rows[k]] = target;
    }
}
