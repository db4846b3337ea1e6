#include "methods/integer/incumbent.h"

#include "core/vector.h"
#include "engines/ipm/ipm.h"
#include "methods/integer/lattice.h"

enum { STALE_AGE = 3, FEWEST_STALE = 30 };

success incumbent_create(struct incumbent *incumbent, struct mip *mip) {
    struct error *error = mip->run->error;
    int64_t n = mip->program.columns;
    *incumbent = (struct incumbent){.arena = {.error = error},
                                    .mip = mip,
                                    .value = INFINITY,
                                    .blockers = row_set_empty(n, error)};
    incumbent->x = arena_vector(&incumbent->arena, n);
    incumbent->candidate = arena_vector(&incumbent->arena, n);
    for (int64_t j = 0; j < mip->source.columns; j++)
        incumbent->has_continuous |= !mip->source.integer[j];
    return arena_ok(&incumbent->arena) &&
           (!incumbent->has_continuous || relaxation_create(&incumbent->completion, mip, NULL));
}

void incumbent_free(struct incumbent *incumbent) {
    relaxation_free(&incumbent->completion);
    row_set_free(&incumbent->blockers);
    arena_free(&incumbent->arena);
}

void incumbent_drop_objective(struct incumbent *incumbent) {
    struct mip *mip = incumbent->mip;
    mip->seeks_any_point = true;
    mip->run->progress.objective = mip->run->progress.bound = NAN;
    vector_fill(mip->program.columns, 0, mip->program.cost);
    if (incumbent->has_continuous)
        relaxation_reset_costs(&incumbent->completion);
}

static double value_at(const struct mip *mip, const double *x) {
    return mip->seeks_any_point ? mip->program.offset : program_value(&mip->source, x);
}

void incumbent_adopt(struct incumbent *incumbent, const double *x) {
    struct mip *mip = incumbent->mip;
    double value = value_at(mip, x);
    if (!(value < incumbent->value))
        return;
    vector_copy(mip->source.columns, x, incumbent->x);
    outer_complete(&mip->outer, incumbent->x);
    incumbent->value = value;
    incumbent->improvements++;
    mip->run->progress.objective = mip->run->objective->sign * program_value(&mip->source, x) + 0.0;
}

static success check_rows(struct incumbent *incumbent, bool *holds) {
    struct mip *mip = incumbent->mip;
    TRY(mip_list_violated_rows(mip, incumbent->candidate, &incumbent->blockers));
    *holds = row_set_count(&incumbent->blockers) == 0 && !(mip->is_tall && mip->run->is_over);
    return OK;
}

static success complete(struct incumbent *incumbent) {
    struct relaxation *completion = &incumbent->completion;
    const struct program *source = &incumbent->mip->source;
    double *candidate = incumbent->candidate;
    for (int64_t j = 0; j < source->columns; j++)
        if (source->integer[j])
            simplex_set_bounds(completion->engine, j, candidate[j], candidate[j]);
    TRY(relaxation_drop_rows(completion, STALE_AGE, FEWEST_STALE));
    TRY(relaxation_solve(completion, (struct demand){VERIFIABLY, incumbent->value, 0}));
    relaxation_age_rows(completion);
    const double *x = simplex_values(completion->engine);
    for (int64_t j = 0; j < source->columns; j++)
        if (!source->integer[j])
            candidate[j] = fmin(fmax(x[j], source->lower[j]), source->upper[j]) + 0.0;
    return OK;
}

success incumbent_offer(struct incumbent *incumbent, const double *x, bool *is_settled) {
    const struct mip *mip = incumbent->mip;
    const struct program *source = &mip->source;
    bool holds = false, ignored = false;
    is_settled = is_settled ? is_settled : &ignored;
    *is_settled = true;
    for (int64_t j = 0; j < source->columns; j++) {
        double least = round_up(source->lower[j]), most = round_down(source->upper[j]);
        incumbent->candidate[j] = fmin(fmax(rint(x[j]), least), most) + 0.0;
        if (source->integer[j] && least > most)
            return OK;
    }
    if (incumbent->has_continuous) {
        TRY(complete(incumbent));
        *is_settled = relaxation_is_closed(&incumbent->completion);
        if (!relaxation_is_solved(&incumbent->completion))
            return OK;
    }
    double value = value_at(mip, incumbent->candidate);
    TRY(!(value < incumbent->value) || check_rows(incumbent, &holds));
    if (holds)
        incumbent_adopt(incumbent, incumbent->candidate);
    double least = incumbent->has_continuous ? incumbent->completion.outcome.objective : INFINITY;
    *is_settled = !mip->run->is_over &&
                  incumbent->value <= least + mip->run->tolerance * fmax(1, fabs(least));
    return OK;
}

success incumbent_offer_start(struct incumbent *incumbent) {
    const struct run *run = incumbent->mip->run;
    if (run->start && run->start->has_point)
        return incumbent_offer(incumbent, run->start->x, NULL);
    return !run->problem->has_start || incumbent_offer(incumbent, run->problem->start, NULL);
}

/* The user's program, on the row pool if it is tall, with the incumbent's integers fixed. */
static success fix_integers(const struct incumbent *incumbent, struct program *fixed) {
    const struct mip *mip = incumbent->mip;
    const struct program *source = &mip->source;
    TRY(program_allocate(fixed, source->columns, source, mip->run->error));
    fixed->quadratic = source->quadratic;
    for (int64_t j = 0; j < source->columns; j++)
        if (source->integer[j])
            fixed->lower[j] = fixed->upper[j] = incumbent->x[j];
    return mip->is_tall ? program_set_rows(fixed, &mip->pool.rows)
                        : program_set_rows(fixed, &(struct row_set){source->by_row,
                                                                    .lower = source->row_lower,
                                                                    .upper = source->row_upper});
}

success incumbent_polish(struct incumbent *incumbent) {
    const struct mip *mip = incumbent->mip;
    struct run *run = mip->run;
    if (mip->outer.count == 0 || !incumbent->has_continuous || !incumbent_exists(incumbent) ||
        mip->seeks_any_point || run->is_over)
        return OK;
    struct program fixed;
    struct ipm_request request = {0.1 * run->tolerance, incumbent->x, run_goes_on, run};
    struct ipm_answer answer = {.x = incumbent->candidate};
    bool holds = false,
         ok = fix_integers(incumbent, &fixed) && ipm_solve(&fixed, &request, &answer, run->error);
    for (int64_t j = 0; ok && j < fixed.columns; j++)
        answer.x[j] = fmin(fmax(answer.x[j], fixed.lower[j]), fixed.upper[j]);
    ok = ok && (answer.status != WEDGE_OPTIMAL || check_rows(incumbent, &holds));
    if (holds)
        incumbent_adopt(incumbent, answer.x);
    program_free(&fixed);
    return ok;
}
