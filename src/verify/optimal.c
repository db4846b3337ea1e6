/* The three kinds of optimum: a KKT point, the end of an integer search, and a solution of
 * a complementarity problem. */
#include "core/vector.h"
#include "linalg/convexity.h"
#include "verify/verifier.h"

#include <stdarg.h>
#include <stdio.h>

/* One plus the largest entry of the gradient that is left for the rows to balance. */
static double gradient_size(const struct verifier *verifier) {
    double size = 0;
    for (int64_t j = 0; j < verifier->problem->columns; j++) {
        double gradient = verifier->written.sign * verifier->gradient[j];
        size = worst(size, fmin(fabs(gradient), fabs(gradient - verifier->solution->z[j])));
    }
    return 1 + size;
}

/* The terms count up to GREATEST_FORCE, or up to `share` of themselves if that is more. */
static double dual_residual(const struct verifier *verifier, double share) {
    const struct kkt_sums *kkt = &verifier->kkt;
    double dual = 0, most_terms = GREATEST_FORCE * gradient_size(verifier);
    for (int64_t j = 0; j < verifier->problem->columns; j++) {
        double gradient = verifier->written.sign * verifier->gradient[j];
        double terms = kkt->combination_terms[j];
        terms = fmin(terms, fmax(most_terms, share * terms));
        dual = worst(dual, fabs(gradient - kkt->combination[j] - verifier->solution->z[j]) /
                               (1 + fabs(gradient) + terms));
    }
    return dual;
}

static double slackness_of(const struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    const double *x = verifier->solution->x, *z = verifier->solution->z;
    double sign = verifier->written.sign, slackness = verifier->kkt.slackness;
    for (int64_t j = 0; j < problem->columns; j++)
        slackness +=
            fabs(z[j] * (x[j] - pressed_limit(sign * z[j], problem->lower[j], problem->upper[j])));
    return slackness;
}

static void warn(const struct verifier *verifier, const char *format, ...) PRINTF_LIKE(2, 3);

static void warn(const struct verifier *verifier, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verifier->verdict->warning, sizeof verifier->verdict->warning, format, arguments);
    va_end(arguments);
}

/* A slope that no multiplier balances passes the dual residual if it is tiny, as that of -log(x) is
 * far out, or if huge terms hide it. It matters if a move as large as x would gain much at that
 * rate, and a hundredth of the move shows that the rate lasts. */
static success check_no_slope_lasts(struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    const double *x = verifier->solution->x, *z = verifier->solution->z, share = 0.01;
    double *probe = arena_vector(verifier->arena, problem->columns),
           *unused = arena_vector(verifier->arena, problem->columns);
    TRY(arena_ok(verifier->arena));
    double sign = verifier->written.sign, value = sign * verifier->summary->objective, gain = 0;
    for (int64_t j = 0; j < problem->columns; j++) {
        double slope = verifier->gradient[j], force = sign * (verifier->kkt.combination[j] + z[j]);
        double room = fmax(0, slope > 0 ? x[j] - problem->lower[j] : problem->upper[j] - x[j]);
        double move = force * slope < slope * slope / 2 ? fmin(1 + fabs(x[j]), room) : 0;
        probe[j] = x[j] - share * copysign(move, slope);
        gain += fabs(slope) * move;
    }
    bool lasts = gain > sqrt(verifier->tolerance) * (1 + fabs(value)) &&
                 value - objective_evaluate(&verifier->written, probe, unused) > share * gain / 2;
    require(verifier, !lasts,
            "the objective keeps improving along a slope that no multiplier balances");
    return OK;
}

/* Linear rows always have exact multipliers, and their terms may be huge by a column's units. So
 * without nonlinear ones, a remainder within the rounding of those terms draws only a warning. */
static success check_stationary(struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    struct summary *summary = verifier->summary;
    double slackness = slackness_of(verifier), strict = dual_residual(verifier, 0);
    summary->dual = binds_nonlinear_row(problem, verifier->solution)
                        ? strict
                        : dual_residual(verifier, VERIFIED_ROUNDING / verifier->tolerance);
    summary->complementarity = slackness / (1 + fabs(summary->objective));
    require(verifier, verifier->solution->has_multipliers, "there are no multipliers");
    require(verifier, !isinf(slackness), "a multiplier has the wrong sign");
    require_small(verifier, summary->dual, "dual");
    require_small(verifier, summary->complementarity, "complementarity");
    TRY(!verifier->verdict->holds || check_no_slope_lasts(verifier));
    if (!verifier->verdict->holds)
        return OK;
    if (strict > verifier->tolerance)
        warn(verifier, "the dual residual is small only beside huge multipliers that cancel each "
                       "other, so x may not be stationary");
    TRY(objective_prove_convex(&verifier->expanded, &verifier->is_global, verifier->arena->error));
    TRY(!verifier->is_global ||
        rows_prove_convex(problem, &verifier->is_global, verifier->arena->error));
    summary->bound =
        verifier->is_global ? summary->objective - verifier->written.sign * slackness : NAN;
    return OK;
}

/* The tolerance covers the rounding between the search's objective and the one measured here. */
static void check_search_bound(struct verifier *verifier) {
    struct summary *summary = verifier->summary;
    double sign = verifier->written.sign;
    double gap = sign * (summary->objective - summary->bound) / fmax(1, fabs(summary->objective));
    char flaw[sizeof verifier->verdict->flaw];
    snprintf(flaw, sizeof flaw, "the gap between the objective and the bound is %.1e, above %.1e",
             fabs(gap), verifier->gap);
    require(verifier, isfinite(summary->bound), "there is no bound");
    require(verifier, fabs(gap) <= verifier->gap + verifier->tolerance, flaw);
    if (verifier->verdict->holds && gap < 0)
        summary->bound = summary->objective;
    verifier->is_global = true;
}

/* x'w is never negative on the feasible set, so where it is zero no multipliers are needed. */
static void check_complementary(struct verifier *verifier) {
    struct summary *summary = verifier->summary;
    summary->complementarity = verifier->kkt.pairs;
    if (verifier->solution->has_multipliers)
        summary->dual = dual_residual(verifier, 0);
    require_small(verifier, summary->complementarity, "complementarity");
    if (verifier->verdict->holds)
        summary->bound = fmin(0, summary->objective);
    verifier->is_global = true;
}

success check_optimal(struct verifier *verifier) {
    require_feasible_point(verifier);
    require(verifier, isfinite(verifier->summary->objective),
            "the objective or its gradient is not defined at x");
    if (verifier->problem->is_complementarity)
        check_complementary(verifier);
    else if (verifier->has_integers)
        check_search_bound(verifier);
    else
        return check_stationary(verifier);
    return OK;
}

/* A flat row matters if it has a multiplier, or may be the reason that none was found. */
static int64_t first_flat_row(struct verifier *verifier) {
    struct nonlinear_rows *rows = &verifier->nonlinear;
    for (int64_t i = 0; i < verifier->problem->nonlinear_count; i++)
        if ((rows->multipliers[i] != 0 || !verifier->verdict->holds) &&
            nonlinear_violation(rows, i) >= -verifier->tolerance &&
            nonlinear_row_is_flat(rows, i, verifier->tolerance))
            return i;
    return -1;
}

success check_regularity(struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    if (!verifier->summary->feasible)
        return OK;
    int64_t flat = first_flat_row(verifier);
    double force = vector_largest(problem->columns, verifier->kkt.combination_terms);
    struct names name = {0};
    success ok = flat < 0 || problem_name_row(problem, problem->rows + flat, &name);
    if (ok && flat >= 0)
        warn(verifier,
             "x is not a regular point: the gradient of the row %.100s vanishes there, so no exact "
             "multipliers may exist",
             name.items[0]);
    else if (binds_nonlinear_row(problem, verifier->solution) &&
             force > DIVERGING_FORCE * gradient_size(verifier))
        warn(verifier, "the multipliers are huge and cancel each other: x is not a regular point, "
                       "so no exact multipliers may exist, or else the problem is badly scaled");
    names_free(&name);
    return ok;
}
