#include "driver/attempt.h"

#include "core/vector.h"
#include "distributed/broadcast.h"
#include "tall/row_generation.h"
#include "verify/nonlinear.h"
#include "verify/verify.h"

#include <stdio.h>

void carry_counts(const struct summary *from, struct summary *to) {
    to->sweeps = from->sweeps;
    to->cycles = from->cycles;
    to->steps = from->steps;
    to->nodes = from->nodes;
    to->evaluations = from->evaluations;
}

static success begin_solution(const struct job *job, const struct method *method) {
    struct summary *summary = &job->solution->summary, before = *summary;
    *job->solution = solution_empty(&job->context->error);
    carry_counts(&before, summary);
    summary->rows = job->problem->rows + job->problem->nonlinear_count;
    summary->ranks = job->context->comm.size;
    snprintf(summary->method, LABEL_SIZE, "%s", method->name);
    snprintf(summary->linear_algebra, LABEL_SIZE, "lapack");
    return job->context->comm.rank != 0 ||
           solution_set_columns(job->solution, job->problem->columns);
}

static success claim_crossed_limits(const struct job *job, int64_t column) {
    struct names name = {0};
    success ok = column >= 0 ? problem_name_column(job->problem, column, &name)
                             : problem_name_row(job->problem, job->limits.first_crossed, &name);
    if (ok)
        solution_conclude(job->solution, WEDGE_INFEASIBLE,
                          "The limits of %s %.200s are crossed: the lower is above the upper.",
                          column >= 0 ? "the variable" : "the row", name.items[0]);
    names_free(&name);
    return ok;
}

static void pass_step_on(void *user, const struct step *step) {
    const struct job *job = user;
    if (job->trace)
        trace_step(job->trace, step);
    if (job->context->watch)
        job->context->watch(job->context->watcher, step);
}

static success lead(struct job *job, const struct method *method, struct sweeper *sweeper) {
    wedge_context *context = job->context;
    struct arena arena = {.error = &context->error};
    struct run run = {
        .problem = job->problem,
        .options = &context->options,
        .objective = &job->objective,
        .problem_class = &job->problem_class,
        .convex = job->problem_class.convex,
        .log = &context->log,
        .checkpointer =
            job->checkpoint.path && !job->is_side_trip ? &job->checkpoint.checkpointer : NULL,
        .sweeper = sweeper,
        .start = job->start,
        .solution = job->solution,
        .error = &context->error,
        .report = context->progress,
        .report_user = context->progress_user,
        .history = &job->solution->history,
        .trace = (job->trace || context->watch) && !job->is_side_trip ? pass_step_on : NULL,
        .trace_user = job};
    run_start(&run, &job->origin);
    run.trace_gradient = arena_vector(&arena, job->problem->columns);
    success ok = run.trace_gradient && run_restore_counts(&run) && method->solve(&run);
    /* Before the verifier's pass, since a launcher may not wait long after its signal. */
    if (ok && run.checkpointer) {
        checkpoint_write(&job->checkpoint);
        checkpoint_forget(&job->checkpoint);
    }
    job->solution->summary.evaluations = job->objective.evaluations;
    job->solution->summary.bound = run.progress.bound;
    arena_free(&arena);
    return sweeper_join(sweeper) && ok;
}

static success run_method(struct job *job, const struct method *method) {
    const struct comm *comm = &job->context->comm;
    int64_t crossed_column = first_crossed_bound(job->problem);
    if (crossed_column >= 0 || job->limits.first_crossed >= 0)
        return comm_agree(comm, comm->rank != 0 || claim_crossed_limits(job, crossed_column));
    struct sweeper sweeper;
    kernel_function *kernel = kernel_named(options_text(&job->context->options, OPTION_KERNEL));
    success ok =
        sweeper_create(&sweeper, comm, job->problem, kernel, most_blockers(job->problem->columns));
    sweeper.on_other_ranks = method->on_other_ranks;
    ok = ok &&
         comm_agree(comm, comm->rank == 0 ? lead(job, method, &sweeper) : sweeper_join(&sweeper));
    sweeper_free(&sweeper);
    if (!ok && comm->error->code == WEDGE_ERROR_INPUT) { /* a pass met a NaN: find where it is */
        struct error met = *comm->error;
        error_clear(comm->error);
        if (validate_coefficients(comm, job->problem))
            *comm->error = met;
    }
    return ok;
}

success settle_claim(const struct job *job) {
    struct solution *solution = job->solution;
    struct summary *summary = &solution->summary;
    wedge_status claim = summary->status;
    struct verdict verdict;
    TRY(verify(&job->context->comm, job->problem, &job->context->options, &job->limits, solution,
               &verdict));
    if (*verdict.warning)
        log_line(&job->context->log, WEDGE_WARNING, "%s", verdict.warning);
    if (claim == WEDGE_STOPPED || claim == WEDGE_FAILED)
        return OK;
    if (!verdict.holds) {
        solution_conclude(solution, WEDGE_FAILED,
                          "The method's claim of %s did not pass the verifier: %s.",
                          status_name(claim), verdict.flaw);
        solution->has_multipliers = solution->has_ray = false;
        solution->binding_count = 0;
        vector_fill(summary->columns, 0, solution->z);
        vector_fill(summary->columns, 0, solution->ray);
    }
    if (summary->status == WEDGE_INFEASIBLE && strcmp(summary->scope, "global") == 0 &&
        !binds_nonlinear_row(job->problem, solution)) {
        solution->has_point = summary->feasible = false;
        summary->objective = summary->primal = NAN;
    }
    if (summary->status != WEDGE_OPTIMAL)
        summary->bound = NAN;
    return OK;
}

success attempt_method(struct job *job, const struct method *method) {
    const struct comm *comm = &job->context->comm;
    return comm_agree(comm, begin_solution(job, method)) && run_method(job, method) &&
           broadcast_solution(comm, job->solution) && settle_claim(job);
}
