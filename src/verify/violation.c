/* Infeasibility in which nonlinear rows take part. The multipliers weigh the rows and bounds into
 * one violation, v(x) = the sum of multiplier times (limit - value), which is at most zero on the
 * feasible set. The claim is that v is positive at x and least there. */
#include "core/vector.h"
#include "linalg/convex_rows.h"
#include "verify/tangent.h"
#include "verify/verifier.h"

/* An x that is infeasible by fewer tolerances than this may only be unfinished. */
static const double clearly = 10;

/* The share of the multipliers' weight that a method's stray multipliers can leave in a column. */
static const double stray = 1e-10;

struct violation {
    double value;
    double slack;    /* what limits that hold with room to spare take off the value */
    double scale;    /* the value if every limit were violated by a residual of 1 */
    double *hessian; /* NULL past DENSE_TEST_LIMIT */
};

static bool measure_violation(struct inquiry *inquiry, struct violation *violation) {
    const struct problem *problem = inquiry->problem;
    const struct evidence *evidence = &inquiry->evidence;
    const double *x = inquiry->solution->x, *z = inquiry->solution->z;
    int64_t n = problem->columns;
    double magnitude = evidence->slackness;
    *violation = (struct violation){.value = evidence->shortfall, .scale = evidence->scale};
    for (int64_t j = 0; j < n; j++) {
        double term = z[j] * (pressed_limit(z[j], problem->lower[j], problem->upper[j]) - x[j]);
        violation->value += term;
        violation->scale += fabs(z[j]) * (1 + fabs(x[j]));
        magnitude += fabs(term);
    }
    violation->slack = (magnitude - violation->value) / 2;
    if (n > DENSE_TEST_LIMIT)
        return true;
    violation->hessian = pool_matrix(inquiry->pool, n, n);
    TRY(violation->hessian);
    constraints_add_hessian(&inquiry->nonlinear.constraints, x, inquiry->nonlinear.multipliers,
                            violation->hessian);
    vector_scale(n * n, -1, violation->hessian);
    return true;
}

static double slope_of(const struct inquiry *inquiry, int64_t j) {
    return fabs(inquiry->evidence.combination[j] + inquiry->solution->z[j]);
}

/* The largest slope, against the one that would remove the violation in a move of 1 + |x|, and
 * against a share of the slope's own terms. */
static double largest_slope(const struct inquiry *inquiry, const struct violation *violation,
                            double share) {
    double largest = 0;
    for (int64_t j = 0; j < inquiry->problem->columns; j++)
        largest = worst(largest, slope_of(inquiry, j) /
                                     (violation->value / (1 + fabs(inquiry->solution->x[j])) +
                                      share * inquiry->evidence.combination_terms[j]));
    return largest;
}

/* A slope may be small only by a column's units. It is level if its terms cancel, or if v curves up
 * before it has fallen by the tolerance. */
static bool is_level(const struct inquiry *inquiry, const struct violation *violation,
                     double noise) {
    int64_t n = inquiry->problem->columns;
    for (int64_t j = 0; j < n; j++) {
        double slope = slope_of(inquiry, j);
        double curvature = violation->hessian ? violation->hessian[j * n + j] : 0;
        TRY(slope <= inquiry->tolerance * inquiry->evidence.combination_terms[j] +
                         noise * inquiry->evidence.weight ||
            slope * slope <= inquiry->tolerance * violation->value * curvature);
    }
    return true;
}

/* Convexity is proved within the bounds only, so x must lie there. */
static bool prove_convex(const struct inquiry *inquiry, bool *convex) {
    const struct problem *problem = inquiry->problem;
    const double *x = inquiry->solution->x, *y = inquiry->nonlinear.multipliers;
    *convex = true;
    for (int64_t j = 0; j < problem->columns; j++)
        *convex &= worst(problem->lower[j] - x[j], x[j] - problem->upper[j]) <=
                   inquiry->tolerance * (1 + fabs(x[j]));
    for (int64_t i = 0; *convex && i < problem->nonlinear_count; i++)
        TRY(y[i] == 0 ||
            row_prove_convex(problem, i, y[i] > 0 ? -1 : 1, convex, inquiry->pool->error));
    return true;
}

static bool check_curvature(const struct inquiry *inquiry, const struct violation *violation) {
    int64_t n = inquiry->problem->columns;
    enum curvature curvature = CURVATURE_UNKNOWN;
    if (violation->hessian) {
        struct curvature_test test = {
            .active = &inquiry->active,
            .n = n,
            .hessian = violation->hessian,
            .margin = sqrt(inquiry->tolerance) * vector_largest(n * n, violation->hessian),
            .least_force = inquiry->tolerance * fmax(inquiry->evidence.weight, violation->value)};
        TRY(tangent_curvature(&test, &curvature, inquiry->pool->error));
    }
    require(inquiry, curvature != CURVATURE_UNKNOWN,
            "the curvature of the violation cannot be tested at x");
    require(inquiry, curvature == CURVES_UP || curvature == NEVER_DOWN,
            "x is a saddle point or a maximum of the violation");
    return true;
}

bool check_least_violation(struct inquiry *inquiry) {
    double tolerance = inquiry->tolerance;
    struct violation violation;
    bool convex = false;
    require(inquiry, inquiry->solution->has_point, "there is no x");
    require(inquiry, !isnan(inquiry->summary->primal), "a row is not defined at x");
    if (!inquiry->verdict->holds)
        return true;
    TRY(measure_violation(inquiry, &violation) && prove_convex(inquiry, &convex));
    require(inquiry, isfinite(violation.value), "a multiplier has the wrong sign");
    require(inquiry,
            worst(inquiry->summary->primal, inquiry->evidence.strict_primal) >
                    clearly * tolerance &&
                violation.value > tolerance * violation.scale,
            "the violation at x is too small to tell from feasibility");
    inquiry->summary->dual = violation.value > 0 ? largest_slope(inquiry, &violation, 1) : INFINITY;
    require_small(inquiry, inquiry->summary->dual, "certificate's");
    require(inquiry, is_level(inquiry, &violation, stray), "the violation can still fall from x");
    inquiry->is_global = convex && largest_slope(inquiry, &violation, 0) <= tolerance &&
                         is_level(inquiry, &violation, ROUNDING);
    if (inquiry->is_global || !inquiry->verdict->holds)
        return true;
    require(inquiry, violation.slack <= sqrt(tolerance) * violation.value,
            "a limit that holds with room to spare has a multiplier");
    return convex || check_curvature(inquiry, &violation);
}
