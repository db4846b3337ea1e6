#include "methods/integer/incumbent.h"

#include "core/vector.h"
#include "engines/ipm/ipm.h"
#include "methods/integer/assemble.h"
#include "methods/integer/lattice.h"

enum { STALE_AGE = 3, FEWEST_STALE = 30 };

bool incumbent_create(struct incumbent *incumbent, struct task *task) {
    struct error *error = task->run->error;
    int64_t n = task->program.columns;
    *incumbent = (struct incumbent){.pool = {.error = error},
                                    .task = task,
                                    .value = INFINITY,
                                    .blockers = row_set_empty(n, error)};
    incumbent->x = pool_vector(&incumbent->pool, n);
    incumbent->candidate = pool_vector(&incumbent->pool, n);
    for (int64_t j = 0; j < task->source.columns; j++)
        incumbent->has_continuous |= !task->source.integer[j];
    return pool_ok(&incumbent->pool) &&
           (!incumbent->has_continuous || relaxation_create(&incumbent->completion, task, NULL));
}

void incumbent_free(struct incumbent *incumbent) {
    relaxation_free(&incumbent->completion);
    row_set_free(&incumbent->blockers);
    pool_free(&incumbent->pool);
}

void incumbent_drop_objective(struct incumbent *incumbent) {
    struct task *task = incumbent->task;
    task->seeks_any_point = true;
    task->run->progress.objective = task->run->progress.bound = NAN;
    vector_fill(task->program.columns, 0, task->program.cost);
    if (incumbent->has_continuous)
        relaxation_reset_costs(&incumbent->completion);
}

static double value_at(const struct task *task, const double *x) {
    return task->seeks_any_point ? task->program.offset : program_value(&task->source, x);
}

void incumbent_adopt(struct incumbent *incumbent, const double *x) {
    struct task *task = incumbent->task;
    double value = value_at(task, x);
    if (!(value < incumbent->value))
        return;
    vector_copy(task->source.columns, x, incumbent->x);
    squares_complete(&task->squares, incumbent->x);
    incumbent->value = value;
    incumbent->improvements++;
    task->run->progress.objective =
        task->run->objective->sign * program_value(&task->source, x) + 0.0;
}

static bool check_rows(struct incumbent *incumbent, bool *holds) {
    struct task *task = incumbent->task;
    TRY(task_list_violated_rows(task, incumbent->candidate, &incumbent->blockers));
    *holds = row_set_count(&incumbent->blockers) == 0 && !(task->is_tall && task->run->is_over);
    return true;
}

static bool complete(struct incumbent *incumbent) {
    struct relaxation *completion = &incumbent->completion;
    const struct program *source = &incumbent->task->source;
    double *candidate = incumbent->candidate;
    for (int64_t j = 0; j < source->columns; j++)
        if (source->integer[j])
            engine_set_bounds(completion->engine, j, candidate[j], candidate[j]);
    TRY(relaxation_drop_rows(completion, STALE_AGE, FEWEST_STALE));
    TRY(relaxation_solve(completion, (struct demand){VERIFIABLY, incumbent->value, 0}));
    relaxation_age_rows(completion);
    const double *x = engine_values(completion->engine);
    for (int64_t j = 0; j < source->columns; j++)
        if (!source->integer[j])
            candidate[j] = fmin(fmax(x[j], source->lower[j]), source->upper[j]) + 0.0;
    return true;
}

bool incumbent_offer(struct incumbent *incumbent, const double *x, bool *is_settled) {
    const struct task *task = incumbent->task;
    const struct program *source = &task->source;
    bool holds = false, ignored = false;
    is_settled = is_settled ? is_settled : &ignored;
    *is_settled = true;
    for (int64_t j = 0; j < source->columns; j++) {
        double least = round_up(source->lower[j]), most = round_down(source->upper[j]);
        incumbent->candidate[j] = fmin(fmax(rint(x[j]), least), most) + 0.0;
        if (source->integer[j] && least > most)
            return true;
    }
    if (incumbent->has_continuous) {
        TRY(complete(incumbent));
        *is_settled = relaxation_is_closed(&incumbent->completion);
        if (!relaxation_is_solved(&incumbent->completion))
            return true;
    }
    double value = value_at(task, incumbent->candidate);
    TRY(!(value < incumbent->value) || check_rows(incumbent, &holds));
    if (holds)
        incumbent_adopt(incumbent, incumbent->candidate);
    double least = incumbent->has_continuous ? incumbent->completion.outcome.objective : INFINITY;
    *is_settled = !task->run->is_over &&
                  incumbent->value <= least + task->run->tolerance * fmax(1, fabs(least));
    return true;
}

bool incumbent_offer_start(struct incumbent *incumbent) {
    const struct run *run = incumbent->task->run;
    if (run->start && run->start->has_point)
        return incumbent_offer(incumbent, run->start->x, NULL);
    return !run->problem->has_start || incumbent_offer(incumbent, run->problem->start, NULL);
}

static bool may_go_on(void *run) {
    return run_may_go_on(run);
}

/* The user's program, on the shortlist if it is tall, with the incumbent's integers fixed. */
static bool fix_integers(const struct incumbent *incumbent, struct program *fixed) {
    const struct task *task = incumbent->task;
    const struct program *source = &task->source;
    TRY(assemble_columns(fixed, source->columns, source, task->run->error));
    fixed->quadratic = source->quadratic;
    for (int64_t j = 0; j < source->columns; j++)
        if (source->integer[j])
            fixed->lower[j] = fixed->upper[j] = incumbent->x[j];
    return task->is_tall
               ? assemble_rows(fixed, &task->tall.shortlist)
               : program_set_rows(fixed, &source->by_row, source->row_lower, source->row_upper);
}

bool incumbent_polish(struct incumbent *incumbent) {
    const struct task *task = incumbent->task;
    struct run *run = task->run;
    if (task->squares.count == 0 || !incumbent->has_continuous || !incumbent_exists(incumbent) ||
        task->seeks_any_point || run->is_over)
        return true;
    struct program fixed;
    struct interior_request request = {0.1 * run->tolerance, incumbent->x, may_go_on, run};
    struct interior_answer answer = {.x = incumbent->candidate};
    bool holds = false, ok = fix_integers(incumbent, &fixed) &&
                             interior_solve_program(&fixed, &request, &answer, run->error);
    for (int64_t j = 0; ok && j < fixed.columns; j++)
        answer.x[j] = fmin(fmax(answer.x[j], fixed.lower[j]), fixed.upper[j]);
    ok = ok && (answer.status != WEDGE_OPTIMAL || check_rows(incumbent, &holds));
    if (holds)
        incumbent_adopt(incumbent, answer.x);
    program_free(&fixed);
    return ok;
}
