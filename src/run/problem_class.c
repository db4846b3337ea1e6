#include "run/problem_class.h"

#include "linalg/convexity.h"

#include <inttypes.h>

static success measure_objective(struct problem_class *problem_class, struct objective *objective,
                                 struct error *error) {
    TRY(objective_create(objective, problem_class->problem, true, error));
    problem_class->degree = objective_degree(objective);
    problem_class->quadratic_entries = objective->parts.quadratic.count;
    return objective_prove_convex(objective, &problem_class->convex, error);
}

success problem_class_find(struct problem_class *problem_class, const struct comm *comm,
                           const struct limit_counts *limits, struct objective *objective) {
    const struct problem *problem = problem_class->problem;
    problem_class->integers =
        options_switch(problem_class->options, OPTION_RELAX) ? 0 : problem_integer_count(problem);
    problem_class->equality_rows = limits->equalities;
    problem_class->stored_entries = problem->own.entries;
    TRY(comm_sum_counts(comm, &problem_class->stored_entries, 1));
    TRY(comm_agree(comm,
                   comm->rank != 0 || measure_objective(problem_class, objective, comm->error)));
    int64_t found[] = {problem_class->degree, problem_class->convex,
                       problem_class->quadratic_entries};
    TRY(comm_broadcast(comm, found, COUNT_OF(found), sizeof *found));
    problem_class->degree = (int)found[0];
    problem_class->convex = found[1] != 0;
    problem_class->quadratic_entries = found[2];
    return OK;
}

success require_class(const struct problem_class *given, int needs, const char *method,
                      struct error *error) {
    const char *hint =
        given->integers > 0 ? "; --relax ignores integrality, for the methods that can" : "";
    if (needs & LINEAR_ROWS && given->problem->nonlinear_count > 0)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "%s takes linear rows only, and %" PRId64 " of these are nonlinear%s", method,
                    given->problem->nonlinear_count, hint);
    if (needs & LINEAR_OBJECTIVE && given->degree > 1)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED, "%s takes a linear objective only%s", method,
                    hint);
    if (needs & CONTINUOUS && given->integers > 0)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "%s takes no integer variables; --relax ignores integrality", method);
    if (needs & CONVEX_QUADRATIC && !(given->degree <= 2 && given->convex))
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "%s takes a linear or convex quadratic objective only, and this one is %s%s",
                    method, given->degree <= 2 ? "not convex" : "not quadratic", hint);
    return OK;
}

success require_columns(const struct problem_class *problem_class, int64_t most, const char *method,
                        struct error *error) {
    return problem_class->problem->columns <= most ||
           FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                "too large: %s takes up to %" PRId64 " variables, not %" PRId64, method, most,
                problem_class->problem->columns);
}
