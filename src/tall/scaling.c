/* In a dense matrix a column's largest entry tells its scale. In a sparse one it tells as much
 * about the few rows that the column meets, so there the exponents are then balanced within each
 * row, as in Curtis and Reid's scaling. */
#include "tall/scaling.h"

enum {
    DENSE_ROWS_WANTED = 128,
    SAMPLED_ROWS_WANTED = 500,
    SAMPLED_PER_COLUMN = 4,
    MOST_BALANCINGS = 50,
    LARGEST_EXPONENT = 300
};

static bool has_empty_column(const struct column_sizes *sizes, int64_t n) {
    for (int64_t j = 0; j < n; j++)
        if (sizes->fits[j] == INT64_MAX)
            return true;
    return false;
}

static bool has_sparse_column(const struct column_sizes *sizes, int64_t n) {
    for (int64_t j = 0; j < n; j++)
        if (sizes->counts[j] > 0 && sizes->counts[j] < *sizes->rows / 2 + 1)
            return true;
    return false;
}

/* Returns the largest change. */
static int64_t balance(const struct column_sizes *sizes, int64_t n) {
    int64_t largest = 0;
    for (int64_t j = 0; j < n; j++) {
        int64_t change = sizes->excesses[j] / larger(sizes->counts[j], 1);
        sizes->shifts[j] -= change;
        largest = larger(largest, larger(change, -change));
    }
    return largest;
}

/* A glance is enough where it finds every column dense. */
static success measure_sample(struct run *run, struct subset sample) {
    int64_t n = run->problem->columns;
    const struct column_sizes *sizes = &run->sweeper->column_sizes;
    struct subset glance = sample_subset(sample_level(run->problem->rows, DENSE_ROWS_WANTED));
    TRY(sweeper_measure_columns(run->sweeper, glance));
    return glance.level == sample.level ||
           (!has_empty_column(sizes, n) && !has_sparse_column(sizes, n)) ||
           sweeper_measure_columns(run->sweeper, sample);
}

/* Columns that are alike fall on both sides of a power of two by the chance of the sample, which
 * would only distort distances. So those next to the median take its scale. */
static success even_out(int64_t n, double *scale, struct error *error) {
    struct arena arena = {.error = error};
    struct ranked *ranks = arena_allocate(&arena, n, sizeof *ranks);
    TRY(ranks);
    for (int64_t j = 0; j < n; j++)
        ranks[j] = (struct ranked){scale[j], 0, j};
    ranking_select(ranks, n, n / 2);
    for (int64_t j = 0; j < n; j++)
        if (scale[j] == 2 * ranks[n / 2].key || 2 * scale[j] == ranks[n / 2].key)
            scale[j] = ranks[n / 2].key;
    arena_free(&arena);
    return OK;
}

success scaling_choose(struct run *run, double *scale) {
    int64_t n = run->problem->columns;
    const struct column_sizes *sizes = &run->sweeper->column_sizes;
    struct subset sample = sample_subset(
        sample_level(run->problem->rows, larger(SAMPLED_ROWS_WANTED, SAMPLED_PER_COLUMN * n)));
    TRY(measure_sample(run, sample));
    bool misses_column = sample.level > 0 && has_empty_column(sizes, n);
    TRY(!misses_column || sweeper_measure_columns(run->sweeper, sample_subset(0)));
    for (int64_t j = 0; j < n; j++)
        sizes->shifts[j] = sizes->fits[j] == INT64_MAX ? 0 : sizes->fits[j];
    misses_column = misses_column && has_sparse_column(sizes, n);

    for (int count = 0; count < MOST_BALANCINGS && has_sparse_column(sizes, n); count++) {
        TRY(sweeper_measure_columns(run->sweeper, sample));
        if (balance(sizes, n) <= EXPONENT_UNIT / 8)
            break;
    }
    if (misses_column) {
        TRY(sweeper_measure_columns(run->sweeper, sample_subset(0)));
        balance(sizes, n);
    }
    for (int64_t j = 0; j < n; j++) {
        double exponent = round((double)sizes->shifts[j] / EXPONENT_UNIT);
        scale[j] = ldexp(1, (int)fmax(-LARGEST_EXPONENT, fmin(exponent, LARGEST_EXPONENT)));
    }
    return even_out(n, scale, run->error) && sweeper_set_scale(run->sweeper, scale);
}
