#include "methods/integer/mip.h"

#include "methods/integer/assemble.h"
#include "run/claim.h"

/* A point may use this share of the verifier's tolerance. */
static const double leeway = 0.5;

static bool hold_shortlist(struct task *task) {
    struct run *run = task->run;
    struct program *source = &task->source;
    TRY(program_create(source, run->objective, run->error));
    for (int64_t j = 0; j < source->columns; j++)
        source->integer[j] &= run->traits->integers > 0;
    return tall_create(&task->tall, run) && assemble_rows(source, &task->tall.shortlist);
}

bool task_create(struct task *task, struct run *run) {
    *task = (struct task){.run = run, .is_tall = problem_is_tall(run->problem)};
    TRY(task->is_tall ? hold_shortlist(task) : run_gather_program(run, &task->source));
    return squares_create(&task->squares, &task->source, &task->program, run->error);
}

void task_free(struct task *task) {
    tall_free(&task->tall);
    squares_free(&task->squares);
    program_free(&task->program);
    program_free(&task->source);
}

bool task_list_violated_rows(struct task *task, const double *x, struct row_set *rows) {
    struct query query = {.x = x, .tolerance = leeway * task->run->tolerance, .may_sweep = true};
    row_set_clear(rows);
    if (task->is_tall)
        return tall_find_blockers(&task->tall, query, rows);
    for (int64_t i = 0; i < task->source.rows; i++) {
        struct row row = program_row(&task->source, i);
        TRY(row_violation(row, x) <= query.tolerance || row_set_add(rows, row));
    }
    return true;
}

double task_allowance(const struct task *task, double value) {
    return options_number(task->run->options, OPTION_GAP) * fmax(1, fabs(value));
}

void task_report_bound(const struct task *task, double bound) {
    if (isfinite(bound) && !task->seeks_any_point)
        task->run->progress.bound = task->run->objective->sign * bound + 0.0;
}
