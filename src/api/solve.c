/* The public functions that solve a problem, or describe it. */
#include "analysis/describe.h"
#include "api/handles.h"
#include "core/clock.h"
#include "driver/attempt.h"
#include "driver/plan.h"

wedge_error wedge_solve(wedge_problem *problem, const wedge_solution *start,
                        wedge_solution **solution) {
    wedge_context *context = problem->context;
    call_begin(context);
    struct job job = {.context = context,
                      .problem = &problem->problem,
                      .start = start ? &start->solution : NULL,
                      .origin = {.time = clock_seconds() - problem->read_seconds}};
    wedge_solution *result = solution_handle_create(context);
    job.solution = result ? &result->solution : NULL;
    if (call_end(context, result && solve_job(&job)) != WEDGE_OK || !result) {
        wedge_solution_free(result);
        *solution = NULL;
        return context->error.code;
    }
    wedge_solution_set_seconds(result, problem->read_seconds,
                               clock_seconds() - job.origin.time - problem->read_seconds, 0);
    problem->read_seconds = 0;
    *solution = result;
    return WEDGE_OK;
}

static struct text *begin_description(wedge_problem *problem) {
    call_begin(problem->context);
    text_free(&problem->description);
    return &problem->description;
}

static wedge_error end_description(wedge_problem *problem, success ok, const char **description) {
    error_locate(&problem->context->error, problem->problem.path);
    *description = ok ? problem->description.characters : NULL;
    return call_end(problem->context, ok);
}

wedge_error wedge_problem_inspect(wedge_problem *problem, const char **description) {
    success ok = inspect_problem(problem->context, &problem->problem, plan_first_method,
                                 begin_description(problem));
    return end_description(problem, ok, description);
}

wedge_error wedge_classify(wedge_problem *problem, wedge_solution *solution,
                           const char **description) {
    success ok = classify_point(problem->context, &problem->problem, &solution->solution,
                                begin_description(problem));
    return end_description(problem, ok, description);
}
