#include "analysis/edge_ratios.h"

struct ratio_tests {
    const double *x, *directions;
    int64_t count, n;
    double *steps, *largest; /* the largest entry of each direction */
};

/* Most rows are too far away for the steps found so far, and need no product with the direction. */
static void test_row(struct row row, const struct ratio_tests *tests) {
    double value = 0, size = 0;
    for (int64_t k = 0; k < row.count; k++) {
        value += row.values[k] * tests->x[row_column(row, k)];
        size += fabs(row.values[k]);
    }
    double above = fmax(row.upper - value, 0), below = fmax(value - row.lower, 0);
    double distance = fmin(above, below) / size;
    for (int64_t k = 0; k < tests->count; k++) {
        double *steps = tests->steps + 2 * k;
        if (distance > 2 * tests->largest[k] * worst(steps[0], steps[1]))
            continue;
        const double *direction = tests->directions + k * tests->n;
        double rate = row_dot(row, direction);
        double against = (rate > 0 ? below : above) / fabs(rate),
               along = (rate > 0 ? above : below) / fabs(rate);
        if ((against < steps[0] || along < steps[1]) &&
            fabs(rate) > RATE_ROUNDING * row_magnitude(row, direction)) {
            steps[0] = fmin(steps[0], against);
            steps[1] = fmin(steps[1], along);
        }
    }
}

success shorten_edge_steps(const struct comm *comm, const struct problem *problem,
                           const struct optimal_basis *basis, int64_t count,
                           const double *directions, double *steps) {
    struct arena arena = {.error = comm->error};
    int64_t n = problem->columns, held = 0;
    struct ratio_tests tests = {basis->x, directions, count, n, steps, arena_vector(&arena, count)};
    success ok = comm_agree(comm, tests.largest != NULL);
    for (int64_t k = 0; ok && k < count; k++)
        tests.largest[k] = vector_largest(n, directions + k * n);
    for (struct row_cursor at = {.store = &problem->own}; ok && store_next(&at);) {
        while (held < basis->count && basis->rows[held] < at.number)
            held++;
        if (held == basis->count || basis->rows[held] != at.number)
            test_row(at.row, &tests);
    }
    arena_free(&arena);
    vector_scale(2 * count, -1, steps);
    ok = ok && comm_max(comm, steps, 2 * count);
    vector_scale(2 * count, -1, steps);
    return ok;
}
