#include "distributed/validation.h"

bool survey_add_block(const struct team *team, struct problem *problem, struct row_block block) {
    int64_t total = 0;
    TRY(team_number(team, block.count, &block.first, &total));
    block.first += problem->rows;
    block.width = problem->columns;
    TRY(team_agree(team, row_block_check_structure(&block, "/A", team->error)));
    TRY(team_any(team, &block.repeats)); /* it changes how norms round, so all must know */
    int64_t count_before = problem->block_count;
    if (!team_agree(team, block.count == 0 || problem_add_block(problem, &block))) {
        problem->block_count = count_before;
        return false;
    }
    problem->rows += total;
    return true;
}

enum { EQUALITIES, RANGES, FREE_ROWS, KINDS };

static bool survey_block(const struct row_block *block, int64_t *counts, int64_t *first_crossed,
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

bool survey_limits(const struct team *team, const struct problem *problem,
                   struct limit_survey *survey) {
    int64_t counts[KINDS] = {0}, first_crossed = INT64_MAX;
    bool ok = true;
    for (int64_t b = 0; ok && b < problem->block_count; b++)
        ok = survey_block(&problem->blocks[b], counts, &first_crossed, team->error);
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        if (problem->nonlinear[i].lower > problem->nonlinear[i].upper)
            first_crossed = smaller(first_crossed, problem->rows + i);
    TRY(team_agree(team, ok));
    TRY(team_sum_counts(team, counts, KINDS) && team_least_counts(team, &first_crossed, 1));
    *survey = (struct limit_survey){counts[EQUALITIES], counts[RANGES], counts[FREE_ROWS],
                                    first_crossed == INT64_MAX ? -1 : first_crossed};
    return true;
}

bool survey_coefficients(const struct team *team, const struct problem *problem) {
    bool ok = true;
    for (int64_t b = 0; ok && b < problem->block_count; b++)
        ok = row_block_check_values(&problem->blocks[b], "/A", team->error);
    return team_agree(team, ok);
}
