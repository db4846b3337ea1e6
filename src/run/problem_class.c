#include "run/problem_class.h"

#include "linalg/convexity.h"

#include <inttypes.h>

static int64_t stored_entries(const struct problem *problem) {
    int64_t count = 0;
    for (const struct row_block *block = problem->blocks;
         block && block < problem->blocks + problem->block_count; block++)
        count += block->starts ? block->starts[block->count] - block->starts[0]
                               : block->count * block->width;
    return count;
}

static bool measure_objective(struct traits *traits, struct objective *objective,
                              struct error *error) {
    TRY(objective_create(objective, traits->problem, true, error));
    traits->degree = objective_degree(objective);
    traits->quadratic_entries = objective->parts.quadratic.count;
    return objective_prove_convex(objective, &traits->convex, error);
}

bool traits_measure(struct traits *traits, const struct team *team,
                    const struct limit_survey *limits, struct objective *objective) {
    const struct problem *problem = traits->problem;
    traits->integers =
        options_switch(traits->options, OPTION_RELAX) ? 0 : problem_integer_count(problem);
    traits->equality_rows = limits->equalities;
    traits->stored_entries = stored_entries(problem);
    TRY(team_sum_counts(team, &traits->stored_entries, 1));
    TRY(team_agree(team, team->rank != 0 || measure_objective(traits, objective, team->error)));
    int64_t found[] = {traits->degree, traits->convex, traits->quadratic_entries};
    TRY(team_broadcast(team, found, COUNT_OF(found), sizeof *found));
    traits->degree = (int)found[0];
    traits->convex = found[1] != 0;
    traits->quadratic_entries = found[2];
    return true;
}

static const char *relax_hint(const struct traits *traits) {
    return traits->integers > 0 ? "; --relax ignores integrality, for the methods that can" : "";
}

bool traits_need_linear_rows(const struct traits *traits, const char *method, struct error *error) {
    return traits->problem->nonlinear_count == 0 ||
           FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                "%s takes linear rows only, and %" PRId64 " of these are nonlinear%s", method,
                traits->problem->nonlinear_count, relax_hint(traits));
}

bool traits_need_continuous(const struct traits *traits, const char *method, struct error *error) {
    return traits->integers == 0 ||
           FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                "%s takes no integer variables; --relax ignores integrality", method);
}

bool traits_need_linear_objective(const struct traits *traits, const char *method,
                                  struct error *error) {
    return traits->degree <= 1 ||
           FAIL(error, WEDGE_ERROR_UNSUPPORTED, "%s takes a linear objective only%s", method,
                relax_hint(traits));
}

bool traits_need_convex_quadratic(const struct traits *traits, const char *method,
                                  struct error *error) {
    return (traits->degree <= 2 && traits->convex) ||
           FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                "%s takes a linear or convex quadratic objective only, and this one is %s%s",
                method, traits->degree <= 2 ? "not convex" : "not quadratic", relax_hint(traits));
}

bool traits_need_columns(const struct traits *traits, int64_t most, const char *method,
                         struct error *error) {
    return traits->problem->columns <= most ||
           FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                "too large: %s takes up to %" PRId64 " variables, not %" PRId64, method, most,
                traits->problem->columns);
}
