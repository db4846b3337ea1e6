#include "distributed/validation.h"

#include "rows/source/source.h"

success distributed_add_block(const struct comm *comm, struct problem *problem,
                              const struct row_block *given) {
    struct row_block block = *given;
    int64_t total = 0;
    TRY(comm_number(comm, block.count, &block.first, &total));
    block.first += problem->rows;
    block.width = problem->columns;
    TRY(comm_agree(comm, store_prepare(&problem->own, &block, comm->error)));
    TRY(comm_any(comm, &block.repeats)); /* it changes how norms round, so all must know */
    store_add(&problem->own, &block);
    problem->rows += total;
    return OK;
}

static success count_own_limits(const struct row_store *store, struct limit_counts *counts,
                                struct error *error) {
    struct batch batch;
    for (batch_begin(&batch, store, sample_subset(0)); batch_next(&batch);) {
        batch_read_limits(&batch);
        for (int64_t k = 0; k < batch.count; k++)
            TRY(is_one_sided(batch.lower[k], batch.upper[k]) ||
                count_limits(batch.lower[k], batch.upper[k], batch.base + batch.rows[k], counts,
                             error));
    }
    return OK;
}

success validate_limits(const struct comm *comm, const struct problem *problem,
                        struct limit_counts *found) {
    struct limit_counts own = {.first_crossed = -1};
    TRY(comm_agree(comm, count_own_limits(&problem->own, &own, comm->error)));
    int64_t counts[] = {own.equalities, own.ranges, own.free_rows};
    int64_t crossed = own.first_crossed < 0 ? INT64_MAX : own.first_crossed;
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        if (problem->nonlinear[i].lower > problem->nonlinear[i].upper)
            crossed = smaller(crossed, problem->rows + i);
    TRY(comm_sum_counts(comm, counts, COUNT_OF(counts)) && comm_min_counts(comm, &crossed, 1));
    *found =
        (struct limit_counts){counts[0], counts[1], counts[2], crossed == INT64_MAX ? -1 : crossed};
    return OK;
}

success validate_coefficients(const struct comm *comm, const struct problem *problem) {
    return comm_agree(comm, store_check_values(&problem->own, comm->error));
}
