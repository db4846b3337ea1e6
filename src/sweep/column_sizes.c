#include "sweep/column_sizes.h"

#include <string.h>

/* An entry this far below its row's largest is noise, such as cos(pi/2), and must not steer means.
 */
enum { NEGLIGIBLE = 40 * EXPONENT_UNIT };

#define NO_EXPONENT (INT64_MIN / 4)

success column_sizes_create(struct column_sizes *sizes, int64_t columns, struct arena *arena) {
    int64_t *all = arena_allocate(arena, 4 * columns + 1, sizeof *all);
    TRY(all);
    *sizes = (struct column_sizes){all, all + columns, all + 2 * columns, all + 3 * columns,
                                   all + 4 * columns};
    return OK;
}

/* NO_EXPONENT for zero, subnormal and non-finite numbers. */
static inline int64_t exponent_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int64_t biased = (int64_t)(bits >> 52 & 0x7ff);
    return biased == 0 || biased == 0x7ff ? NO_EXPONENT : (biased - 1023) * EXPONENT_UNIT;
}

static inline int64_t shifted(const struct column_sizes *sizes, struct row row, int64_t k) {
    return exponent_of(row.values[k]) + sizes->shifts[row_column(row, k)];
}

static void measure_row(const struct column_sizes *sizes, struct row row) {
    int64_t largest = NO_EXPONENT / 2, sum = 0, count = 0;
    for (int64_t k = 0; k < row.count; k++)
        largest = larger(largest, shifted(sizes, row, k));
    for (int64_t k = 0; k < row.count; k++) {
        bool counts = shifted(sizes, row, k) > largest - NEGLIGIBLE;
        sum += counts ? shifted(sizes, row, k) : 0;
        count += counts;
    }
    int64_t mean = sum / larger(count, 1);
    for (int64_t k = 0; k < row.count; k++) {
        int64_t j = row_column(row, k), exponent = exponent_of(row.values[k]);
        if (exponent != NO_EXPONENT)
            sizes->fits[j] = smaller(sizes->fits[j], -exponent);
        if (exponent + sizes->shifts[j] > largest - NEGLIGIBLE) {
            sizes->counts[j]++;
            sizes->excesses[j] += exponent + sizes->shifts[j] - mean;
        }
    }
}

success column_sizes_measure(struct column_sizes *sizes, const struct comm *comm,
                             struct local_sweep *local, struct subset subset) {
    int64_t n = local->problem->columns, summed = 2 * n + 1;
    TRY(comm_broadcast(comm, sizes->shifts, n, sizeof(int64_t)));
    memset(sizes->counts, 0, (size_t)summed * sizeof(int64_t));
    for (int64_t j = 0; j < n; j++)
        sizes->fits[j] = INT64_MAX;
    struct batch *batch = local->batch;
    for (batch_begin(batch, &local->problem->own, subset); batch_next(batch);) {
        *sizes->rows += batch->count;
        for (int64_t k = 0; k < batch->count; k++)
            measure_row(sizes, batch_row(batch, k));
    }
    return comm_min_counts(comm, sizes->fits, n) && comm_sum_counts(comm, sizes->counts, summed);
}
