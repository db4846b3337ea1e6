/* The three kinds of optimum: a stationary point, the end of an integer search, and a solution of
 * a complementarity problem. */
#include "core/vector.h"
#include "linalg/convex_rows.h"
#include "linalg/convexity.h"
#include "verify/verifier.h"

#include <stdarg.h>
#include <stdio.h>

/* Terms this far above the gradient that they balance mean that the active rows are nearly
 * dependent. */
static const double diverging_force = 1e5;

/* One plus the largest entry of the gradient that is left for the rows to balance. */
static double gradient_size(const struct inquiry *inquiry) {
    double size = 0;
    for (int64_t j = 0; j < inquiry->problem->columns; j++) {
        double gradient = inquiry->written.sign * inquiry->gradient[j];
        size = worst(size, fmin(fabs(gradient), fabs(gradient - inquiry->solution->z[j])));
    }
    return 1 + size;
}

/* The terms count up to GREATEST_FORCE, or up to `share` of themselves if that is more. */
static double dual_residual(const struct inquiry *inquiry, double share) {
    const struct evidence *evidence = &inquiry->evidence;
    double dual = 0, most_terms = GREATEST_FORCE * gradient_size(inquiry);
    for (int64_t j = 0; j < inquiry->problem->columns; j++) {
        double gradient = inquiry->written.sign * inquiry->gradient[j];
        double terms = evidence->combination_terms[j];
        terms = fmin(terms, fmax(most_terms, share * terms));
        dual = worst(dual, fabs(gradient - evidence->combination[j] - inquiry->solution->z[j]) /
                               (1 + fabs(gradient) + terms));
    }
    return dual;
}

static double slackness_of(const struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const double *x = inquiry->solution->x, *z = inquiry->solution->z;
    double sign = inquiry->written.sign, slackness = inquiry->evidence.slackness;
    for (int64_t j = 0; j < problem->columns; j++)
        slackness +=
            fabs(z[j] * (x[j] - pressed_limit(sign * z[j], problem->lower[j], problem->upper[j])));
    return slackness;
}

static void warn(const struct inquiry *inquiry, const char *format, ...) PRINTF_LIKE(2, 3);

static void warn(const struct inquiry *inquiry, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(inquiry->verdict->warning, sizeof inquiry->verdict->warning, format, arguments);
    va_end(arguments);
}

/* A slope that no multiplier balances passes the dual residual if it is tiny, as that of -log(x) is
 * far out, or if huge terms hide it. It matters if a move as large as x would gain much at that
 * rate, and a hundredth of the move shows that the rate lasts. */
static bool check_no_slope_lasts(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const double *x = inquiry->solution->x, *z = inquiry->solution->z, share = 0.01;
    double *probe = pool_vector(inquiry->pool, problem->columns),
           *unused = pool_vector(inquiry->pool, problem->columns);
    TRY(pool_ok(inquiry->pool));
    double sign = inquiry->written.sign, value = sign * inquiry->summary->objective, gain = 0;
    for (int64_t j = 0; j < problem->columns; j++) {
        double slope = inquiry->gradient[j],
               force = sign * (inquiry->evidence.combination[j] + z[j]);
        double room = fmax(0, slope > 0 ? x[j] - problem->lower[j] : problem->upper[j] - x[j]);
        double move = force * slope < slope * slope / 2 ? fmin(1 + fabs(x[j]), room) : 0;
        probe[j] = x[j] - share * copysign(move, slope);
        gain += fabs(slope) * move;
    }
    bool lasts = gain > sqrt(inquiry->tolerance) * (1 + fabs(value)) &&
                 value - objective_evaluate(&inquiry->written, probe, unused) > share * gain / 2;
    require(inquiry, !lasts,
            "the objective keeps improving along a slope that no multiplier balances");
    return true;
}

/* Linear rows always have exact multipliers, and their terms may be huge by a column's units. So
 * without nonlinear ones, a remainder within the rounding of those terms draws only a warning. */
static bool check_stationary(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    struct summary *summary = inquiry->summary;
    double slackness = slackness_of(inquiry), strict = dual_residual(inquiry, 0);
    summary->dual = binds_nonlinear_row(problem, inquiry->solution)
                        ? strict
                        : dual_residual(inquiry, ROUNDING / inquiry->tolerance);
    summary->complementarity = slackness / (1 + fabs(summary->objective));
    require(inquiry, inquiry->solution->has_multipliers, "there are no multipliers");
    require(inquiry, !isinf(slackness), "a multiplier has the wrong sign");
    require_small(inquiry, summary->dual, "dual");
    require_small(inquiry, summary->complementarity, "complementarity");
    TRY(!inquiry->verdict->holds || check_no_slope_lasts(inquiry));
    if (!inquiry->verdict->holds)
        return true;
    if (strict > inquiry->tolerance)
        warn(inquiry, "the dual residual is small only beside huge multipliers that cancel each "
                      "other, so x may not be stationary");
    TRY(objective_prove_convex(&inquiry->expanded, &inquiry->is_global, inquiry->pool->error));
    TRY(!inquiry->is_global ||
        rows_prove_convex(problem, &inquiry->is_global, inquiry->pool->error));
    summary->bound =
        inquiry->is_global ? summary->objective - inquiry->written.sign * slackness : NAN;
    return true;
}

/* The tolerance covers the rounding between the search's objective and the one measured here. */
static void check_search_bound(struct inquiry *inquiry) {
    struct summary *summary = inquiry->summary;
    double sign = inquiry->written.sign;
    double gap = sign * (summary->objective - summary->bound) / fmax(1, fabs(summary->objective));
    char flaw[sizeof inquiry->verdict->flaw];
    snprintf(flaw, sizeof flaw, "the gap between the objective and the bound is %.1e, above %.1e",
             fabs(gap), inquiry->gap);
    require(inquiry, isfinite(summary->bound), "there is no bound");
    require(inquiry, fabs(gap) <= inquiry->gap + inquiry->tolerance, flaw);
    if (inquiry->verdict->holds && gap < 0)
        summary->bound = summary->objective;
    inquiry->is_global = true;
}

/* x'w is never negative on the feasible set, so where it is zero no multipliers are needed. */
static void check_complementary(struct inquiry *inquiry) {
    struct summary *summary = inquiry->summary;
    summary->complementarity = inquiry->evidence.pairs;
    if (inquiry->solution->has_multipliers)
        summary->dual = dual_residual(inquiry, 0);
    require_small(inquiry, summary->complementarity, "complementarity");
    if (inquiry->verdict->holds)
        summary->bound = fmin(0, summary->objective);
    inquiry->is_global = true;
}

bool check_optimal(struct inquiry *inquiry) {
    require_feasible_point(inquiry);
    require(inquiry, isfinite(inquiry->summary->objective),
            "the objective or its gradient is not defined at x");
    if (inquiry->problem->is_complementarity)
        check_complementary(inquiry);
    else if (inquiry->has_integers)
        check_search_bound(inquiry);
    else
        return check_stationary(inquiry);
    return true;
}

/* A flat row matters if it has a multiplier, or may be the reason that none was found. */
static int64_t first_flat_row(struct inquiry *inquiry) {
    struct nonlinear_rows *rows = &inquiry->nonlinear;
    for (int64_t i = 0; i < inquiry->problem->nonlinear_count; i++)
        if ((rows->multipliers[i] != 0 || !inquiry->verdict->holds) &&
            nonlinear_violation(rows, i) >= -inquiry->tolerance &&
            nonlinear_row_is_flat(rows, i, inquiry->tolerance))
            return i;
    return -1;
}

bool check_regularity(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    if (!inquiry->summary->feasible)
        return true;
    int64_t flat = first_flat_row(inquiry);
    double force = vector_largest(problem->columns, inquiry->evidence.combination_terms);
    struct names name = {0};
    bool ok = flat < 0 || problem_name_row(problem, problem->rows + flat, &name);
    if (ok && flat >= 0)
        warn(inquiry,
             "x is not a regular point: the gradient of the row %.100s vanishes there, so no exact "
             "multipliers may exist",
             name.items[0]);
    else if (binds_nonlinear_row(problem, inquiry->solution) &&
             force > diverging_force * gradient_size(inquiry))
        warn(inquiry, "the multipliers are huge and cancel each other: x is not a regular point, "
                      "so no exact multipliers may exist, or else the problem is badly scaled");
    names_free(&name);
    return ok;
}
