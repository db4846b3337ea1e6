#include "method/shortlist/scaling.h"

enum { SAMPLED_ROWS_WANTED = 1000, LARGEST_EXPONENT = 300 };

static bool has_empty_column(int64_t n, const double *magnitudes) {
    for (int64_t j = 0; j < n; j++)
        if (magnitudes[j] == 0)
            return true;
    return false;
}

bool scaling_choose(struct run *run, double *scale) {
    int64_t n = run->problem->columns;
    int level = sample_level(run->problem->rows, SAMPLED_ROWS_WANTED);
    const double *magnitudes = NULL;
    TRY(sweeper_column_magnitudes(run->sweeper, sample_subset(level), &magnitudes));
    if (level > 0 && has_empty_column(n, magnitudes))
        TRY(sweeper_column_magnitudes(run->sweeper, sample_subset(0), &magnitudes));
    for (int64_t j = 0; j < n; j++) {
        int64_t exponent = magnitudes[j] > 0 ? -ilogb(magnitudes[j]) : 0;
        scale[j] = ldexp(1, (int)larger(-LARGEST_EXPONENT, smaller(exponent, LARGEST_EXPONENT)));
    }
    return sweeper_set_scale(run->sweeper, scale);
}
