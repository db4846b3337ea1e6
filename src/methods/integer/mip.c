#include "methods/integer/mip.h"

#include "run/claim.h"

/* A point may use this share of the verifier's tolerance. */
static const double tolerance_share = 0.5;

static success hold_pool(struct mip *mip) {
    struct run *run = mip->run;
    struct program *source = &mip->source;
    TRY(program_create(source, run->objective, run->error));
    for (int64_t j = 0; j < source->columns; j++)
        source->integer[j] &= run->problem_class->integers > 0;
    return lazy_rows_begin(&mip->pool) && program_set_rows(source, &mip->pool.rows);
}

success mip_create(struct mip *mip, struct run *run) {
    *mip = (struct mip){.run = run,
                        .pool = row_pool_empty(run),
                        .is_tall = problem_is_tall(run->problem, TALL_FOR_INTEGERS)};
    TRY(mip->is_tall ? hold_pool(mip) : run_gather_program(run, &mip->source));
    return outer_create(&mip->outer, &mip->source, &mip->program, run->error);
}

void mip_free(struct mip *mip) {
    row_pool_free(&mip->pool);
    outer_free(&mip->outer);
    program_free(&mip->program);
    program_free(&mip->source);
}

success mip_list_violated_rows(struct mip *mip, const double *x, struct row_set *rows) {
    struct query query = {
        .x = x, .tolerance = tolerance_share * mip->run->tolerance, .may_sweep = true};
    row_set_clear(rows);
    if (mip->is_tall)
        return lazy_rows_separate(&mip->pool, query, rows);
    for (int64_t i = 0; i < mip->source.rows; i++) {
        struct row row = program_row(&mip->source, i);
        TRY(row_violation(row, x) <= query.tolerance || row_set_add(rows, row));
    }
    return OK;
}

double mip_allowance(const struct mip *mip, double value) {
    return options_number(mip->run->options, OPTION_GAP) * fmax(1, fabs(value));
}

void mip_report_bound(const struct mip *mip, double bound) {
    if (isfinite(bound) && !mip->seeks_any_point)
        mip->run->progress.bound = mip->run->objective->sign * bound + 0.0;
}
