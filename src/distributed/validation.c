#include "distributed/validation.h"

bool distributed_add_block(const struct comm *comm, struct problem *problem,
                           struct row_block block) {
    int64_t total = 0;
    TRY(comm_number(comm, block.count, &block.first, &total));
    block.first += problem->rows;
    block.width = problem->columns;
    TRY(comm_agree(comm, row_block_check_structure(&block, "/A", comm->error)));
    TRY(comm_any(comm, &block.repeats)); /* it changes how norms round, so all must know */
    int64_t count_before = problem->block_count;
    if (!comm_agree(comm, block.count == 0 || problem_add_block(problem, &block))) {
        problem->block_count = count_before;
        return false;
    }
    problem->rows += total;
    return true;
}

enum { EQUALITIES, RANGES, FREE_ROWS, KINDS };

static bool validate_block(const struct row_block *block, int64_t *counts, int64_t *first_crossed,
                           struct error *error) {
    int64_t equalities = 0, two_sided = 0, free_rows = 0;
    for (int64_t i = 0; i < block->count; i++) {
        double lower = block->lower.values[i * block->lower.stride];
        double upper = block->upper.values[i * block->upper.stride];
        if ((lower <= -NO_LIMIT && fabs(upper) < NO_LIMIT) ||
            (upper >= NO_LIMIT && fabs(lower) < NO_LIMIT))
            continue; /* one-sided, as nearly all rows are */
        if (!(lower <= upper && lower < NO_LIMIT && upper > -NO_LIMIT)) {
            TRY(check_limit(lower, false, "/b_lower", block->first + i, error));
            TRY(check_limit(upper, true, "/b", block->first + i, error));
            *first_crossed = smaller(*first_crossed, block->first + i);
        }
        equalities += lower == upper;
        two_sided += lower > -NO_LIMIT && upper < NO_LIMIT;
        free_rows += lower <= -NO_LIMIT && upper >= NO_LIMIT;
    }
    counts[EQUALITIES] += equalities;
    counts[RANGES] += two_sided - equalities;
    counts[FREE_ROWS] += free_rows;
    return true;
}

bool validate_limits(const struct comm *comm, const struct problem *problem,
                     struct limit_counts *found) {
    int64_t counts[KINDS] = {0}, first_crossed = INT64_MAX;
    bool ok = true;
    for (int64_t b = 0; ok && b < problem->block_count; b++)
        ok = validate_block(&problem->blocks[b], counts, &first_crossed, comm->error);
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        if (problem->nonlinear[i].lower > problem->nonlinear[i].upper)
            first_crossed = smaller(first_crossed, problem->rows + i);
    TRY(comm_agree(comm, ok));
    TRY(comm_sum_counts(comm, counts, KINDS) && comm_min_counts(comm, &first_crossed, 1));
    *found = (struct limit_counts){counts[EQUALITIES], counts[RANGES], counts[FREE_ROWS],
                                   first_crossed == INT64_MAX ? -1 : first_crossed};
    return true;
}

bool validate_coefficients(const struct comm *comm, const struct problem *problem) {
    bool ok = true;
    for (int64_t b = 0; ok && b < problem->block_count; b++)
        ok = row_block_check_values(&problem->blocks[b], "/A", comm->error);
    return comm_agree(comm, ok);
}
