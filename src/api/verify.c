/* The public check of a stored solution. */
#include "api/verify.h"

#include "api/handles.h"
#include "driver/naming.h"
#include "verify/verify.h"

#include <inttypes.h>

bool check_comparable(const struct problem *problem, const struct summary *summary,
                      struct error *error) {
    int64_t rows = problem->rows + problem->nonlinear_count;
    if (summary->columns != problem->columns || (summary->rows >= 0 && summary->rows != rows))
        return FAIL_INPUT(error,
                          "the solution is for another problem: it has %" PRId64
                          " rows and %" PRId64 " columns, not %" PRId64 " and %" PRId64,
                          summary->rows, summary->columns, rows, problem->columns);
    return true;
}

const char *unchecked_part(const struct problem *problem, const struct options *options,
                           const struct limit_counts *limits, const struct solution *solution) {
    if (!counts_integers(problem, options) || limits->first_crossed >= 0 ||
        first_crossed_bound(problem) >= 0)
        return NULL;
    if (solution->summary.status == WEDGE_OPTIMAL)
        return "the bound, which rests on the search that proved it";
    if (solution->summary.status == WEDGE_INFEASIBLE && !solution->has_multipliers)
        return "that no integer point exists, which has no certificate and rests on the search";
    return NULL;
}

static void report_doubts(wedge_context *context, const struct verdict *verdict,
                          const char *unchecked) {
    if (*verdict->warning)
        log_line(&context->log, WEDGE_WARNING, "%s", verdict->warning);
    if (verdict->holds && unchecked)
        log_line(&context->log, WEDGE_WARNING, "could not check %s", unchecked);
}

static bool check(wedge_context *context, const struct problem *problem,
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
    return true;
}

wedge_error wedge_verify(wedge_problem *problem, wedge_solution *solution) {
    struct error *error = call_begin(problem->context);
    bool ok = check(problem->context, &problem->problem, &solution->solution);
    error_locate(error, problem->problem.path);
    return call_end(problem->context, ok);
}
