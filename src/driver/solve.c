/* A solve: plan the methods, resume a checkpoint, and run the plan. */
#include "analysis/sensitivity.h"
#include "core/vector.h"
#include "driver/attempt.h"
#include "driver/naming.h"
#include "driver/plan.h"
#include "methods/method.h"

#include <inttypes.h>

static success check_start(const struct job *job) {
    const struct solution *start = job->start;
    struct error *error = &job->context->error;
    if (start && start->summary.columns != job->problem->columns)
        return FAIL_INPUT(error, "the start has %" PRId64 " variables, and the problem %" PRId64,
                          start->summary.columns, job->problem->columns);
    return !start || vector_is_finite(start->summary.columns, start->x) ||
           FAIL_INPUT(error, "the start's /x holds NaN or infinity");
}

static success make_plan(const struct job *job, struct plan *plan) {
    struct error *error = &job->context->error;
    TRY(!options_switch(&job->context->options, OPTION_SENSITIVITY) ||
        sensitivity_takes(&job->problem_class, error));
    return plan_methods(&job->problem_class, plan, error);
}

static success resume_plan(struct job *job, struct plan *plan) {
    const struct checkpoint_label *label = &job->checkpoint.label;
    const char *path = job->checkpoint.path;
    if (!*label->method)
        return OK;
    if (!plan_resume(&job->problem_class, label->method, plan))
        return FAIL(&job->context->error, WEDGE_ERROR_ARGUMENT,
                    "%s: this checkpoint was written by %s, not %s; name that method, or start "
                    "afresh without --resume",
                    path, label->method, method_name(plan->methods[0]));
    job->origin = (struct run_origin){job->origin.time, label->sweeps, label->steps, label->nodes};
    log_line(&job->context->log, WEDGE_NOTE,
             "%s: resuming %s after %" PRId64 " sweeps and %" PRId64 " steps", path, label->method,
             label->sweeps, label->steps);
    return OK;
}

static success add_sensitivity(const struct job *job) {
    return job->solution->summary.status != WEDGE_OPTIMAL ||
           !options_switch(&job->context->options, OPTION_SENSITIVITY) ||
           sensitivity_add(job->context, job->problem, &job->origin, job->solution);
}

static success examine(struct job *job, struct plan *plan) {
    const struct comm *comm = &job->context->comm;
    job->problem_class =
        (struct problem_class){.problem = job->problem, .options = &job->context->options};
    return comm_agree(comm, check_start(job)) &&
           validate_limits(comm, job->problem, &job->limits) &&
           problem_class_find(&job->problem_class, comm, &job->limits, &job->objective) &&
           comm_agree(comm, comm->rank != 0 || make_plan(job, plan));
}

/* Passes on the outcome of work whose errors are the problem's, naming its file. */
static success blame_problem(const struct job *job, success ok) {
    struct error *error = &job->context->error;
    if (!ok && (error->code == WEDGE_ERROR_INPUT || error->code == WEDGE_ERROR_UNSUPPORTED))
        error_locate(error, job->problem->path);
    return ok;
}

static success solve(struct job *job) {
    const struct comm *comm = &job->context->comm;
    struct plan plan = {0};
    TRY(blame_problem(job, examine(job, &plan)));
    TRY(checkpoint_open(&job->checkpoint, job->context, job->problem, &job->solution->summary));
    TRY(comm_agree(comm, comm->rank != 0 || resume_plan(job, &plan)));
    TRY(comm_broadcast(comm, &plan, 1, sizeof plan));
    return blame_problem(job, run_plan(job, &plan) && add_sensitivity(job) &&
                                  comm_agree(comm, name_solution(job->problem, job->solution)));
}

success solve_job(struct job *job) {
    const struct comm *comm = &job->context->comm;
    const char *path = options_text(&job->context->options, OPTION_TRACE);
    struct trace trace;
    job->trace = *path && comm->rank == 0 ? &trace : NULL;
    success ok =
        comm_agree(comm, !job->trace || trace_open(&trace, path, job->problem)) && solve(job);
    ok = job->trace ? trace_finish(&trace, ok) : ok;
    job->trace = NULL;
    objective_free(&job->objective);
    checkpoint_forget(&job->checkpoint);
    return interrupt_reset(comm) && ok;
}
