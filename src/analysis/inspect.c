/* The public description of a problem. */
#include "api/handles.h"
#include "distributed/validation.h"
#include "driver/plan.h"
#include "io/facts.h"
#include "methods/table.h"

#include <stdio.h>

enum { NONZEROS, SPARSE_RANKS, TALLY_COUNT };

struct inspection {
    struct limit_counts limits;
    int64_t tallies[TALLY_COUNT];
    double magnitudes[2]; /* the largest, and minus the smallest but zero */
    struct problem_class problem_class;
};

static bool find_class(const struct comm *comm, struct inspection *inspection) {
    struct objective objective = {0};
    bool ok = problem_class_find(&inspection->problem_class, comm, &inspection->limits, &objective);
    objective_free(&objective);
    return ok;
}

static bool examine(const struct comm *comm, const struct problem *problem,
                    struct inspection *inspection) {
    TRY(validate_coefficients(comm, problem) &&
        validate_limits(comm, problem, &inspection->limits));
    struct nonzeros own = store_nonzeros(&problem->own);
    inspection->tallies[NONZEROS] = own.count;
    inspection->tallies[SPARSE_RANKS] = problem->own.has_sparse;
    inspection->magnitudes[0] = own.largest;
    inspection->magnitudes[1] = -own.smallest;
    return comm_sum_counts(comm, inspection->tallies, TALLY_COUNT) &&
           comm_max(comm, inspection->magnitudes, 2) && find_class(comm, inspection);
}

static int64_t count_bounded(const struct problem *problem) {
    int64_t count = 0;
    for (int64_t j = 0; j < problem->columns; j++)
        count += isfinite(problem->lower[j]) || isfinite(problem->upper[j]);
    return count;
}

static bool describe(wedge_problem *handle, const struct inspection *inspection) {
    static const char *const degrees[] = {"", "linear", "quadratic", "nonlinear"};
    const struct problem *problem = &handle->problem;
    const struct options *options = &handle->context->options;
    struct plan plan;
    bool is_taken = plan_methods(&inspection->problem_class, &plan, &(struct error){0});
    char range[64] = "none";
    if (inspection->tallies[NONZEROS] > 0)
        snprintf(range, sizeof range, "%.1e to %.1e", -inspection->magnitudes[1],
                 inspection->magnitudes[0]);
    const struct fact facts[] = {
        {"rows", .count = problem->rows},
        {"columns", .count = problem->columns},
        {"storage", .text = inspection->tallies[SPARSE_RANKS] > 0 ? "sparse" : "dense"},
        {"nonzeros", .count = inspection->tallies[NONZEROS]},
        {"magnitudes", .text = range},
        {"equalities", .count = inspection->limits.equalities},
        {"ranges", .count = inspection->limits.ranges},
        {"free_rows", .count = inspection->limits.free_rows},
        {"nonlinear_rows", .count = problem->nonlinear_count},
        {"bounded_columns", .count = count_bounded(problem)},
        {"integers", .count = problem_integer_count(problem)},
        {"sense", .text = problem->maximize ? "maximize" : "minimize"},
        {"objective", .text = degrees[inspection->problem_class.degree]},
        {"convexity", .text = inspection->problem_class.convex && problem->nonlinear_count == 0
                                  ? "proved"
                                  : "not proved"},
        {"start", .text = problem->has_start ? "given" : "none"},
        {"method", .text = is_taken ? method_name(plan.methods[0]) : "none"},
    };
    text_free(&handle->description);
    return facts_encode(facts, COUNT_OF(facts), options_switch(options, OPTION_JSON),
                        &handle->description);
}

wedge_error wedge_problem_inspect(wedge_problem *problem, const char **description) {
    struct error *error = call_begin(problem->context);
    struct inspection inspection = {

        .problem_class = {.problem = &problem->problem, .options = &problem->context->options}};
    bool ok = examine(&problem->context->comm, &problem->problem, &inspection) &&
              describe(problem, &inspection);
    error_locate(error, problem->problem.path);
    *description = ok ? problem->description.characters : NULL;
    return call_end(problem->context, ok);
}
