/* The public check of a stored solution. */
#include "solve/handles.h"
#include "solve/naming.h"
#include "solve/verify/verify.h"

#include <inttypes.h>

static bool check_comparable(const struct problem *problem, const struct options *options,
                             const struct summary *summary, struct error *error) {
    if (problem->nonlinear_count > 0 ||
        (problem_integer_count(problem) > 0 && !options_switch(options, OPTION_RELAX)))
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "the verifier takes linear rows and continuous variables only; --relax ignores "
                    "integrality");
    if (summary->columns != problem->columns ||
        (summary->rows >= 0 && summary->rows != problem->rows))
        return FAIL_INPUT(error,
                          "the solution is for another problem: it has %" PRId64
                          " rows and %" PRId64 " columns, not %" PRId64 " and %" PRId64,
                          summary->rows, summary->columns, problem->rows, problem->columns);
    return true;
}

static bool check(wedge_context *context, const struct problem *problem,
                  struct solution *solution) {
    const struct summary *summary = &solution->summary;
    double stated = summary->objective,
           tolerance = options_number(&context->options, OPTION_TOLERANCE);
    struct limit_survey limits;
    struct verdict verdict;
    TRY(check_comparable(problem, &context->options, summary, &context->error));
    TRY(survey_limits(&context->team, problem, &limits));
    TRY(verify(&context->team, problem, &context->options, &limits, solution, &verdict));
    TRY(name_solution(problem, solution));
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
    return true;
}

wedge_error wedge_verify(wedge_problem *problem, wedge_solution *solution) {
    struct error *error = call_begin(problem->context);
    bool ok = check(problem->context, &problem->problem, &solution->solution);
    error_locate(error, problem->problem.path);
    return call_end(problem->context, ok);
}
