/* A solve: choose a method, run it on rank 0 while the others serve, and verify its claim. */
#include "core/clock.h"
#include "core/vector.h"
#include "dist/spread.h"
#include "linalg/convexity.h"
#include "method/table.h"
#include "solve/handles.h"
#include "solve/naming.h"
#include "solve/trace.h"
#include "solve/verify/verify.h"

#include <inttypes.h>
#include <stdio.h>

struct job {
    wedge_context *context;
    const struct problem *problem;
    const struct solution *start;
    struct solution *solution;
    const struct method *method;
    struct limit_survey limits;
    struct trace *trace; /* NULL for none */
    double read_seconds, started;
};

static bool check_start(const struct job *job) {
    const struct solution *start = job->start;
    struct error *error = &job->context->error;
    if (start && start->summary.columns != job->problem->columns)
        return FAIL_INPUT(error, "the start has %" PRId64 " variables, and the problem %" PRId64,
                          start->summary.columns, job->problem->columns);
    return !start || vector_is_finite(start->summary.columns, start->x) ||
           FAIL_INPUT(error, "the start's /x holds NaN or infinity");
}

static bool begin_solution(const struct job *job) {
    struct summary *summary = &job->solution->summary;
    summary->rows = job->problem->rows;
    summary->ranks = job->context->team.size;
    snprintf(summary->method, LABEL_SIZE, "%s", job->method->name);
    snprintf(summary->linear_algebra, LABEL_SIZE, "%s", job->method->linear_algebra);
    return solution_set_columns(job->solution, job->problem->columns);
}

static bool claim_crossed_limits(const struct job *job, int64_t column) {
    struct names name = {0};
    bool ok = column >= 0 ? problem_name_column(job->problem, column, &name)
                          : problem_name_row(job->problem, job->limits.first_crossed, &name);
    if (ok)
        solution_conclude(job->solution, WEDGE_INFEASIBLE,
                          "The limits of %s %.200s are crossed: the lower is above the upper.",
                          column >= 0 ? "the variable" : "the row", name.items[0]);
    names_free(&name);
    return ok;
}

static bool lead(const struct job *job, struct sweeper *sweeper) {
    wedge_context *context = job->context;
    struct objective objective;
    struct run run = {.problem = job->problem,
                      .options = &context->options,
                      .objective = &objective,
                      .equality_rows = job->limits.equalities,
                      .sweeper = sweeper,
                      .start = job->start,
                      .solution = job->solution,
                      .error = &context->error,
                      .report = context->progress,
                      .report_user = context->progress_user,
                      .trace = job->trace ? trace_step : NULL,
                      .trace_user = job->trace};
    run_start(&run, job->read_seconds + clock_seconds() - job->started);
    bool ok = objective_create(&objective, job->problem, true, run.error) &&
              objective_prove_convex(&objective, &run.convex, run.error);
    run.trace_gradient = pool_vector(&objective.pool, job->problem->columns);
    ok = ok && run.trace_gradient && job->method->solve(&run);
    job->solution->summary.evaluations = objective.evaluations;
    job->solution->summary.bound = run.progress.bound;
    objective_free(&objective);
    return sweeper_dismiss(sweeper) && ok;
}

static bool run_method(const struct job *job) {
    const struct team *team = &job->context->team;
    int64_t crossed_column = first_crossed_bound(job->problem);
    if (crossed_column >= 0 || job->limits.first_crossed >= 0)
        return team_agree(team, team->rank != 0 || claim_crossed_limits(job, crossed_column));
    struct sweeper sweeper;
    kernel_function *kernel = kernel_named(options_text(&job->context->options, OPTION_KERNEL));
    bool ok = sweeper_create(&sweeper, team, job->problem, kernel,
                             job->method->most_blockers(job->problem->columns)) &&
              team_agree(team, team->rank == 0 ? lead(job, &sweeper) : sweeper_serve(&sweeper));
    sweeper_free(&sweeper);
    if (!ok && team->error->code == WEDGE_ERROR_INPUT) { /* a pass met a NaN: find where it is */
        struct error met = *team->error;
        error_clear(team->error);
        if (survey_coefficients(team, job->problem))
            *team->error = met;
    }
    return ok;
}

/* A claim that does not hold becomes `failed`, and keeps only its point. */
static bool settle_claim(const struct job *job) {
    struct solution *solution = job->solution;
    struct summary *summary = &solution->summary;
    wedge_status claim = summary->status;
    struct verdict verdict;
    TRY(verify(&job->context->team, job->problem, &job->context->options, &job->limits, solution,
               &verdict));
    if (claim == WEDGE_STOPPED || claim == WEDGE_FAILED)
        return true;
    if (!verdict.holds) {
        solution_conclude(solution, WEDGE_FAILED,
                          "The method's claim of %s did not pass the verifier: %s.",
                          status_name(claim), verdict.flaw);
        solution->has_multipliers = solution->has_ray = false;
        solution->binding_count = 0;
        vector_fill(summary->columns, 0, solution->z);
        vector_fill(summary->columns, 0, solution->ray);
    }
    if (summary->status == WEDGE_INFEASIBLE) {
        solution->has_point = summary->feasible = false;
        summary->objective = summary->primal = NAN;
    }
    if (summary->status != WEDGE_OPTIMAL)
        summary->bound = NAN;
    return true;
}

static bool solve(struct job *job) {
    const struct team *team = &job->context->team;
    TRY(team_agree(
        team, check_start(job) &&
                  method_choose(job->problem, &job->context->options, &job->method, team->error) &&
                  (team->rank != 0 || begin_solution(job))));
    TRY(survey_limits(team, job->problem, &job->limits));
    TRY(run_method(job) && spread_solution(team, job->solution) && settle_claim(job));
    return team_agree(team, name_solution(job->problem, job->solution));
}

static bool solve_with_trace(struct job *job) {
    const struct team *team = &job->context->team;
    const char *path = options_text(&job->context->options, OPTION_TRACE);
    struct trace trace;
    job->trace = *path && team->rank == 0 ? &trace : NULL;
    bool ok = team_agree(team, !job->trace || trace_open(&trace, path, job->problem));
    if (ok && !solve(job)) {
        if (team->error->code == WEDGE_ERROR_INPUT || team->error->code == WEDGE_ERROR_UNSUPPORTED)
            error_locate(team->error, job->problem->path);
        ok = false;
    }
    ok = job->trace ? trace_finish(&trace, ok) : ok;
    job->trace = NULL;
    return ok;
}

wedge_error wedge_solve(wedge_problem *problem, const wedge_solution *start,
                        wedge_solution **solution) {
    wedge_context *context = problem->context;
    call_begin(context);
    struct job job = {.context = context,
                      .problem = &problem->problem,
                      .start = start ? &start->solution : NULL,
                      .read_seconds = problem->read_seconds,
                      .started = clock_seconds()};
    wedge_solution *result = solution_handle_create(context);
    job.solution = result ? &result->solution : NULL;
    if (call_end(context, result && solve_with_trace(&job)) != WEDGE_OK || !result) {
        wedge_solution_free(result);
        *solution = NULL;
        return context->error.code;
    }
    wedge_solution_set_seconds(result, job.read_seconds, clock_seconds() - job.started, 0);
    problem->read_seconds = 0;
    *solution = result;
    return WEDGE_OK;
}
