/* A ray may leave a limit so slowly that its residual is small, and still owe its descent to that:
 * (1, 1e-8) for the largest y <= 1, or (1, 0) for 1e-9 x + y <= 1. A rate that cancels against its
 * own terms rules this out. The noise in a method's ray does not cancel, so it is dropped first. */
#include "verify/ray.h"

#include "core/vector.h"

static bool leaves_a_row(const struct row_store *store, const double *ray, double tolerance,
                         kernel_function *kernel) {
    struct batch batch;
    for (batch_begin(&batch, store, sample_subset(0)); batch_next(&batch);) {
        batch_multiply(&batch, kernel, &(struct operands){.first = ray});
        for (int64_t k = 0; k < batch.count; k++)
            if (leaves_limits(batch.first[k], limit_value(batch.lower[k]),
                              limit_value(batch.upper[k])) &&
                !(fabs(batch.first[k]) <= tolerance * row_magnitude(batch_row(&batch, k), ray)))
                return true;
    }
    return false;
}

success ray_clean(struct clean_ray *ray, const struct comm *comm, const struct problem *problem,
                  const double *given, double tolerance, kernel_function *kernel,
                  struct arena *arena) {
    static const double noises[] = {RAY_NOISES};
    int64_t n = problem->columns;
    *ray = (struct clean_ray){.entries = arena_vector(arena, n)};

    TRY(comm_agree(comm, arena_ok(arena)));
    double length = vector_largest(n, given);
    for (int64_t j = 0; j < n; j++)
        if (given[j] != 0 && !leaves_limits(given[j], problem->lower[j], problem->upper[j]))
            ray->entries[j] = given[j] / length;
    for (int64_t k = 0; k < COUNT_OF(noises) && !ray->keeps_rows; k++) {

        vector_drop_noise(n, noises[k], ray->entries);
        bool leaves = leaves_a_row(&problem->own, ray->entries, tolerance, kernel);
        TRY(comm_any(comm, &leaves));
        ray->keeps_rows = !leaves;
    }
    return OK;
}
