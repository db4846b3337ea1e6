/* The public check of a stored solution. */
#include "verify/verify.h"
#include "api/handles.h"
#include "driver/naming.h"

static void report_doubts(wedge_context *context, const struct verdict *verdict,
                          const char *unchecked) {
    if (*verdict->warning)
        log_line(&context->log, WEDGE_WARNING, "%s", verdict->warning);
    if (verdict->holds && unchecked)
        log_line(&context->log, WEDGE_WARNING, "could not check %s", unchecked);
}

static success check(wedge_context *context, const struct problem *problem,
                     struct solution *solution) {
    const struct summary *summary = &solution->summary;
    double stated = summary->objective,
           tolerance = options_number(&context->options, OPTION_TOLERANCE);
    struct limit_counts limits;
    struct verdict verdict;
    TRY(check_comparable(problem, summary, &context->error));
    TRY(validate_limits(&context->comm, problem, &limits));
    TRY(verify(&context->comm, problem, &context->options, &limits, solution, &verdict));
    TRY(name_solution(problem, solution));
    report_doubts(context, &verdict, unchecked_part(problem, &context->options, &limits, solution));
    if (!verdict.holds)
        return FAIL(&context->error, WEDGE_ERROR_REJECTED,
                    "the solution's status '%s' does not hold: %s", status_name(summary->status),
                    verdict.flaw);
    if (summary->status == WEDGE_OPTIMAL &&
        !(fabs(stated - summary->objective) <= tolerance * (1 + fabs(summary->objective))))
        return FAIL(&context->error, WEDGE_ERROR_REJECTED,
                    "the solution states the objective %s, but its x gives %s",
                    number_to_text(stated).characters,
                    number_to_text(summary->objective).characters);
    return OK;
}

wedge_error wedge_verify(wedge_problem *problem, wedge_solution *solution) {
    struct error *error = call_begin(problem->context);
    success ok = check(problem->context, &problem->problem, &solution->solution);
    error_locate(error, problem->problem.path);
    return call_end(problem->context, ok);
}
