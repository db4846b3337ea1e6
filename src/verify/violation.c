/* Infeasibility in which nonlinear rows take part. The multipliers weigh the rows and bounds into
 * one violation, v(x) = the sum of multiplier times (limit - value), which is at most zero on the
 * feasible set. The claim is that v is positive at x and least there. */
#include "core/vector.h"
#include "linalg/convexity.h"
#include "verify/tangent.h"
#include "verify/verifier.h"

/* An x that is infeasible by fewer tolerances than this may only be unfinished. */
static const double clearly = 10;

struct violation {
    double value;
    double slack;    /* what limits that hold with room to spare take off the value */
    double scale;    /* the value if every limit were violated by a residual of 1 */
    double *hessian; /* NULL past DENSE_TEST_LIMIT */
};

static success measure_violation(struct verifier *verifier, struct violation *violation) {
    const struct problem *problem = verifier->problem;
    const struct kkt_sums *kkt = &verifier->kkt;
    const double *x = verifier->solution->x, *z = verifier->solution->z;
    int64_t n = problem->columns;
    double magnitude = kkt->slackness;
    *violation = (struct violation){.value = kkt->shortfall, .scale = kkt->scale};
    for (int64_t j = 0; j < n; j++) {
        double term = z[j] * (pressed_limit(z[j], problem->lower[j], problem->upper[j]) - x[j]);
        violation->value += term;
        violation->scale += fabs(z[j]) * (1 + fabs(x[j]));
        magnitude += fabs(term);
    }
    violation->slack = (magnitude - violation->value) / 2;
    if (n > DENSE_TEST_LIMIT)
        return OK;
    violation->hessian = arena_matrix(verifier->arena, n, n);
    TRY(violation->hessian);
    constraints_add_hessian(&verifier->nonlinear.constraints, x, verifier->nonlinear.multipliers,
                            violation->hessian);
    vector_scale(n * n, -1, violation->hessian);
    return OK;
}

static double slope_of(const struct verifier *verifier, int64_t j) {
    return fabs(verifier->kkt.combination[j] + verifier->solution->z[j]);
}

/* The largest slope, against the one that would remove the violation in a move of 1 + |x|, and
 * against a share of the slope's own terms. */
static double largest_slope(const struct verifier *verifier, const struct violation *violation,
                            double share) {
    double largest = 0;
    for (int64_t j = 0; j < verifier->problem->columns; j++)
        largest = worst(largest, slope_of(verifier, j) /
                                     (violation->value / (1 + fabs(verifier->solution->x[j])) +
                                      share * verifier->kkt.combination_terms[j]));
    return largest;
}

/* A slope may be small only by a column's units. It is level if its terms cancel, or if v curves up
 * before it has fallen by the tolerance. */
static bool is_level(const struct verifier *verifier, const struct violation *violation,
                     double noise) {
    int64_t n = verifier->problem->columns;
    for (int64_t j = 0; j < n; j++) {
        double slope = slope_of(verifier, j);
        double curvature = violation->hessian ? violation->hessian[j * n + j] : 0;
        if (!(slope <= verifier->tolerance * verifier->kkt.combination_terms[j] +
                           noise * verifier->kkt.weight ||
              slope * slope <= verifier->tolerance * violation->value * curvature))
            return false;
    }
    return true;
}

/* Convexity is proved within the bounds only, so x must lie there. */
static success prove_convex(const struct verifier *verifier, bool *convex) {
    const struct problem *problem = verifier->problem;
    const double *x = verifier->solution->x, *y = verifier->nonlinear.multipliers;
    *convex = true;
    for (int64_t j = 0; j < problem->columns; j++)
        *convex &= worst(problem->lower[j] - x[j], x[j] - problem->upper[j]) <=
                   verifier->tolerance * (1 + fabs(x[j]));
    for (int64_t i = 0; *convex && i < problem->nonlinear_count; i++)
        TRY(y[i] == 0 ||
            row_prove_convex(problem, i, y[i] > 0 ? -1 : 1, convex, verifier->arena->error));
    return OK;
}

static success check_curvature(const struct verifier *verifier, const struct violation *violation) {
    int64_t n = verifier->problem->columns;
    enum curvature_sign curvature = CURVATURE_UNKNOWN;
    if (violation->hessian) {
        struct curvature_test test = {
            .active = &verifier->active,
            .n = n,
            .hessian = violation->hessian,
            .margin = sqrt(verifier->tolerance) * vector_largest(n * n, violation->hessian),
            .least_force = verifier->tolerance * fmax(verifier->kkt.weight, violation->value)};
        TRY(tangent_curvature(&test, &curvature, verifier->arena->error));
    }
    require(verifier, curvature != CURVATURE_UNKNOWN,
            "the curvature of the violation cannot be tested at x");
    require(verifier, curvature == CURVES_UP || curvature == NEVER_DOWN,
            "x is a saddle point or a maximum of the violation");
    return OK;
}

success check_least_violation(struct verifier *verifier) {
    double tolerance = verifier->tolerance;
    struct violation violation;
    bool convex = false;
    require(verifier, verifier->solution->has_point, "there is no x");
    require(verifier, !isnan(verifier->summary->primal), "a row is not defined at x");
    if (!verifier->verdict->holds)
        return OK;
    TRY(measure_violation(verifier, &violation) && prove_convex(verifier, &convex));
    require(verifier, isfinite(violation.value), "a multiplier has the wrong sign");
    require(verifier,
            worst(verifier->summary->primal, verifier->kkt.strict_primal) > clearly * tolerance &&
                violation.value > tolerance * violation.scale,
            "the violation at x is too small to tell from feasibility");
    verifier->summary->dual =
        violation.value > 0 ? largest_slope(verifier, &violation, 1) : INFINITY;
    require_small(verifier, verifier->summary->dual, "certificate's");
    require(verifier, is_level(verifier, &violation, STRAY_MULTIPLIERS),
            "the violation can still fall from x");
    verifier->is_global = convex && largest_slope(verifier, &violation, 0) <= tolerance &&
                          is_level(verifier, &violation, VERIFIED_ROUNDING);
    if (verifier->is_global || !verifier->verdict->holds)
        return OK;
    require(verifier, violation.slack <= sqrt(tolerance) * violation.value,
            "a limit that holds with room to spare has a multiplier");
    return convex || check_curvature(verifier, &violation);
}
