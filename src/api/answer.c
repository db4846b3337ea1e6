/* The public answer to a .nl file. */
#include "api/handles.h"
#include "io/nl/nl_file.h"
#include "verify/verify.h"

wedge_error wedge_answer_ampl(wedge_problem *problem, wedge_solution *solution, const char *path) {
    struct error *error = call_begin(problem->context);
    const struct problem *data = &problem->problem;
    success ok =
        (data->nl_origin || FAIL(error, WEDGE_ERROR_ARGUMENT,
                                 "%s: only a problem from a .nl file has a .sol file", path)) &&
        check_comparable(data, &solution->solution.summary, error) &&
        (problem->context->comm.rank != 0 ||
         sol_file_write(data, &solution->solution, path, error));
    return call_end(problem->context, ok);
}
