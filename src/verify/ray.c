/* A ray may leave a limit so slowly that its residual is small, and still owe its descent to that:
 * (1, 1e-8) for the largest y <= 1, or (1, 0) for 1e-9 x + y <= 1. A rate that cancels against its
 * own terms rules this out. The noise in a method's ray does not cancel, so it is dropped first. */
#include "verify/ray.h"

#include "core/vector.h"
#include "verify/kkt_sums.h"

static bool leaves_a_row(const struct row_block *block, const struct operands *operands,
                         double tolerance, kernel_function *kernel, struct batch *batch) {
    for (int64_t first = 0; first < block->count; first += BATCH_ROWS) {
        batch_take_rows(batch, block, first);
        kernel_run(kernel, block, operands, batch);
        for (int64_t k = 0, i = first; k < batch->count; k++, i++)
            if (leaves_limits(batch->first[k], row_lower(block, i), row_upper(block, i)) &&
                !(fabs(batch->first[k]) <= tolerance * row_magnitude(block, i, operands->first)))
                return true;
    }
    return false;
}

bool ray_clean(struct clean_ray *ray, const struct comm *comm, const struct problem *problem,
               const double *given, double tolerance, kernel_function *kernel,
               struct arena *arena) {
    static const double noises[] = {0, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5};
    int64_t n = problem->columns;
    *ray = (struct clean_ray){.entries = arena_vector(arena, n)};
    struct operands operands = {ray->entries, NULL, arena_vector(arena, n)};
    struct batch *batch = arena_allocate(arena, 1, sizeof *batch);
    TRY(comm_agree(comm, arena_ok(arena)));
    double length = vector_largest(n, given);
    for (int64_t j = 0; j < n; j++)
        if (given[j] != 0 && !leaves_limits(given[j], problem->lower[j], problem->upper[j]))
            ray->entries[j] = given[j] / length;
    for (int64_t k = 0; k < COUNT_OF(noises) && !ray->keeps_rows; k++) {
        bool leaves = false;
        vector_drop_noise(n, noises[k], ray->entries);
        for (int64_t b = 0; b < problem->block_count && !leaves; b++)
            leaves = leaves_a_row(&problem->blocks[b], &operands, tolerance, kernel, batch);
        TRY(comm_any(comm, &leaves));
        ray->keeps_rows = !leaves;
    }
    return true;
}
