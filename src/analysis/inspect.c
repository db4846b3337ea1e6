#include "analysis/describe.h"
#include "io/facts.h"

#include <stdio.h>

enum { NONZEROS, SPARSE_RANKS, TALLY_COUNT };

struct inspection {
    struct limit_counts limits;
    int64_t tallies[TALLY_COUNT];
    double magnitudes[2]; /* the largest, and minus the smallest but zero */
    struct problem_class problem_class;
};

static success find_class(const struct comm *comm, struct inspection *inspection) {
    struct objective objective = {0};
    success ok =
        problem_class_find(&inspection->problem_class, comm, &inspection->limits, &objective);
    objective_free(&objective);
    return ok;
}

static success examine(const struct comm *comm, const struct problem *problem,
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

static success describe(const struct inspection *inspection, const char *method,
                        struct text *text) {
    static const char *const degrees[] = {"", "linear", "quadratic", "nonlinear"};
    const struct problem *problem = inspection->problem_class.problem;
    const struct options *options = inspection->problem_class.options;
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
        {"method", .text = method},
    };

    return facts_encode(facts, COUNT_OF(facts), options_switch(options, OPTION_JSON), text);
}

success inspect_problem(wedge_context *context, const struct problem *problem,
                        const char *(*first_method)(const struct problem_class *),
                        struct text *text) {
    struct inspection inspection = {
        .problem_class = {.problem = problem, .options = &context->options}};
    return examine(&context->comm, problem, &inspection) &&
           describe(&inspection, first_method(&inspection.problem_class), text);
}
