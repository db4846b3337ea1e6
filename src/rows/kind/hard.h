/* What the limits of a hard row mean: lower <= a'x <= upper must hold. Bounds follow the same
 * rules. */
#pragma once

#include "core/error.h"
#include "core/tolerances.h"

#include <math.h>

/* A stored limit of this magnitude or more is none. */
#define NO_LIMIT 1e20

static inline double limit_value(double stored) {
    return fabs(stored) >= NO_LIMIT ? copysign(INFINITY, stored) : stored;
}

/* A side is one limit of one row. */
static inline int64_t row_side(int64_t row, bool is_upper) {
    return 2 * row + is_upper;
}

/* max(a'x - upper, lower - a'x); for a ray, how fast it heads past the limits. */
static inline double limit_excess(double lower, double upper, double product, bool is_ray) {
    if (is_ray) {
        lower = lower > -NO_LIMIT ? 0 : lower;
        upper = upper < NO_LIMIT ? 0 : upper;
    }
    double above = product - upper, below = lower - product;
    return above > below ? above : below;
}

/* Whether a ray with a'ray = rate passes a limit in the end. */
static inline bool leaves_limits(double rate, double lower, double upper) {
    return rate > 0 ? isfinite(upper) : rate < 0 && isfinite(lower);
}

/* The limit that a multiplier of a minimization belongs to. A wrong sign picks an infinite one. */
static inline double pressed_limit(double multiplier, double lower, double upper) {
    return multiplier == 0 ? 0 : multiplier > 0 ? lower : upper;
}

/* Whether an all-zero row holds, to within the rounding of a computed limit, and can be ignored. */
static inline bool zero_row_holds(double lower, double upper) {
    return lower <= DATA_ROUNDING && upper >= -DATA_ROUNDING;
}

/* Refuses NaN, and an infinite limit on the side where no point could meet it. */
success check_limit(double limit, bool is_upper, const char *name, int64_t index,
                    struct error *error);

struct limit_counts {
    int64_t equalities, ranges, free_rows;
    int64_t first_crossed; /* the first row whose lower limit is above its upper, or -1 */
};

/* Checks the stored limits of row `number`, and counts it. The rows must come in order. */
success count_limits(double lower, double upper, int64_t number, struct limit_counts *counts,
                     struct error *error);

/* As nearly all rows are. Such a row is sound, and in none of the counts. */
static inline bool is_one_sided(double lower, double upper) {
    return (lower <= -NO_LIMIT && fabs(upper) < NO_LIMIT) ||
           (upper >= NO_LIMIT && fabs(lower) < NO_LIMIT);
}
