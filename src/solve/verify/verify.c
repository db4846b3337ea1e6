#include "solve/verify/verify.h"

#include "core/vector.h"
#include "linalg/convexity.h"
#include "solve/verify/descent.h"
#include "solve/verify/evidence.h"

#include <stdio.h>

/* The share of a sum's terms that its rounding can reach. */
static const double rounding = 1e-13;

struct inquiry {
    const struct problem *problem;
    struct solution *solution;
    struct summary *summary;
    struct evidence evidence;
    struct objective written, expanded;
    double *gradient;
    double tolerance;
    struct verdict *verdict;
};

static void require(const struct inquiry *inquiry, bool condition, const char *flaw) {
    if (!condition && inquiry->verdict->holds) {
        inquiry->verdict->holds = false;
        snprintf(inquiry->verdict->flaw, sizeof inquiry->verdict->flaw, "%s", flaw);
    }
}

static void require_small(const struct inquiry *inquiry, double residual, const char *name) {
    char flaw[sizeof inquiry->verdict->flaw];
    snprintf(flaw, sizeof flaw, "the %s residual is %.1e, above the tolerance of %.1e", name,
             residual, inquiry->tolerance);
    require(inquiry, residual <= inquiry->tolerance, flaw);
}

int64_t first_crossed_bound(const struct problem *problem) {
    for (int64_t j = 0; j < problem->columns; j++)
        if (problem->lower[j] > problem->upper[j])
            return j;
    return -1;
}

static void measure_point(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const double *x = inquiry->solution->x;
    double primal = inquiry->evidence.primal;
    for (int64_t j = 0; j < problem->columns; j++)
        primal = worst(primal, worst(problem->lower[j] - x[j], x[j] - problem->upper[j]) /
                                   (1 + fabs(x[j])));
    inquiry->summary->primal = primal;
    inquiry->summary->feasible = primal <= inquiry->tolerance;
    inquiry->summary->objective =
        inquiry->written.sign * objective_evaluate(&inquiry->written, x, inquiry->gradient);
}

static void require_feasible_point(const struct inquiry *inquiry) {
    require(inquiry, inquiry->solution->has_point, "there is no x");
    require_small(inquiry, inquiry->summary->primal, "primal");
}

static void check_optimal(const struct inquiry *inquiry, bool convex) {
    const struct problem *problem = inquiry->problem;
    const struct evidence *evidence = &inquiry->evidence;
    const double *x = inquiry->solution->x, *z = inquiry->solution->z;
    struct summary *summary = inquiry->summary;
    double sign = inquiry->written.sign, dual = 0, slackness = evidence->slackness;
    for (int64_t j = 0; j < problem->columns; j++) {
        double gradient = sign * inquiry->gradient[j];
        dual = worst(dual, fabs(gradient - evidence->combination[j] - z[j]) /
                               (1 + fabs(gradient) + evidence->combination_terms[j]));
        slackness +=
            fabs(z[j] * (x[j] - pressed_limit(sign * z[j], problem->lower[j], problem->upper[j])));
    }
    summary->dual = dual;
    summary->complementarity = slackness / (1 + fabs(summary->objective));
    require_feasible_point(inquiry);
    require(inquiry, inquiry->solution->has_multipliers, "there are no multipliers");
    require(inquiry, isfinite(summary->objective),
            "the objective or its gradient is not defined at x");
    require(inquiry, !isinf(slackness), "a multiplier has the wrong sign");
    require_small(inquiry, summary->dual, "dual");
    require_small(inquiry, summary->complementarity, "complementarity");
    if (inquiry->verdict->holds)
        summary->bound = convex ? summary->objective - sign * slackness : NAN;
}

/* A small A'y + z proves only that feasible points would be large. So each of its entries must also
 * be small against its own terms, which no scaling of a column can bring about. */
static void check_infeasible(const struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const struct evidence *evidence = &inquiry->evidence;
    const double *z = inquiry->solution->z;
    double excess = evidence->excess, terms = evidence->excess_terms, largest = 0;
    bool cancels = true;
    for (int64_t j = 0; j < problem->columns; j++) {
        double term = z[j] * pressed_limit(z[j], problem->lower[j], problem->upper[j]);
        double remainder = fabs(evidence->combination[j] + z[j]);
        excess += term;
        terms += fabs(term);
        largest = worst(largest, remainder);
        cancels &= remainder <= inquiry->tolerance * evidence->combination_terms[j] +
                                    rounding * evidence->weight;
    }
    inquiry->summary->dual = excess > 0 ? largest / excess : INFINITY;
    require(inquiry, inquiry->solution->has_multipliers, "there is no certificate");
    require(inquiry, excess > rounding * terms,
            "the certificate's limits do not add up to a positive number");
    require_small(inquiry, inquiry->summary->dual, "certificate's");
    require(inquiry, cancels, "the certificate's rows do not cancel");
}

static bool check_unbounded(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    double *ray = inquiry->gradient,
           length = vector_largest(problem->columns, inquiry->solution->ray);
    double violation = inquiry->evidence.ray;
    for (int64_t j = 0; j < problem->columns; j++) {
        ray[j] = inquiry->solution->ray[j] / length;
        if (isfinite(ray[j] > 0 ? problem->upper[j] : problem->lower[j]))
            violation = worst(violation, fabs(ray[j]));
    }
    bool falls = false;
    TRY(objective_falls_for_ever(&inquiry->expanded, inquiry->solution->x, ray, inquiry->tolerance,
                                 &falls, problem->pool.error));
    require(inquiry, inquiry->solution->has_ray && length > 0 && isfinite(length),
            "there is no ray");
    require_feasible_point(inquiry);
    require(inquiry, isfinite(inquiry->summary->objective), "the objective is not defined at x");
    require_small(inquiry, violation, "ray's");
    require(inquiry, falls,
            "the objective cannot be proved to improve without limit along the ray");
    return true;
}

static bool judge(struct inquiry *inquiry, bool has_crossed_limits) {
    struct summary *summary = inquiry->summary;
    bool is_global = summary->status == WEDGE_INFEASIBLE || summary->status == WEDGE_UNBOUNDED;
    summary->objective = summary->primal = summary->dual = summary->complementarity = NAN;
    summary->feasible = false;
    if (inquiry->solution->has_point)
        measure_point(inquiry);
    switch (summary->status) {
    case WEDGE_OPTIMAL:
        TRY(objective_prove_convex(&inquiry->expanded, &is_global, inquiry->problem->pool.error));
        check_optimal(inquiry, is_global);
        break;
    case WEDGE_INFEASIBLE:
        if (!has_crossed_limits)
            check_infeasible(inquiry);
        break;
    case WEDGE_UNBOUNDED:
        TRY(check_unbounded(inquiry));
        break;
    case WEDGE_STOPPED:
        require_feasible_point(inquiry);
        break;
    default:
        require(inquiry, false, "it states no conclusion");
    }
    snprintf(summary->scope, sizeof summary->scope, "%s",
             is_global && inquiry->verdict->holds ? "global" : "local");
    return true;
}

/* Rank 0 alone judges, since a callback objective runs only there. */
bool verify(const struct team *team, const struct problem *problem, const struct options *options,
            const struct limit_survey *limits, struct solution *solution, struct verdict *verdict) {
    struct pool pool = {.error = team->error};
    struct inquiry inquiry = {.problem = problem,
                              .solution = solution,
                              .summary = &solution->summary,
                              .gradient = pool_vector(&pool, problem->columns),
                              .tolerance = options_number(options, OPTION_TOLERANCE),
                              .verdict = verdict};
    *verdict = (struct verdict){.holds = true};
    double sign = solution->summary.status == WEDGE_OPTIMAL && problem->maximize ? -1 : 1;
    bool ok = evidence_gather(&inquiry.evidence, team, problem, solution, sign,
                              kernel_named(options_text(options, OPTION_KERNEL)), &pool);
    if (ok && team->rank == 0)
        ok = objective_create(&inquiry.written, problem, false, team->error) &&
             objective_create(&inquiry.expanded, problem, true, team->error) &&
             judge(&inquiry, limits->first_crossed >= 0 || first_crossed_bound(problem) >= 0);
    objective_free(&inquiry.written);
    objective_free(&inquiry.expanded);
    pool_free(&pool);
    return team_agree(team, ok) && team_broadcast(team, verdict, 1, sizeof *verdict) &&
           team_broadcast(team, &solution->summary, 1, sizeof solution->summary);
}
