#include "verify/verify.h"

#include "core/vector.h"
#include "verify/verifier.h"

#include <stdio.h>

void require(const struct inquiry *inquiry, bool condition, const char *flaw) {
    if (!condition && inquiry->verdict->holds) {
        inquiry->verdict->holds = false;
        snprintf(inquiry->verdict->flaw, sizeof inquiry->verdict->flaw, "%s", flaw);
    }
}

void require_small(const struct inquiry *inquiry, double residual, const char *name) {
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

static double fractionality(const struct inquiry *inquiry) {
    const double *x = inquiry->solution->x;
    double largest = 0;
    for (int64_t j = 0; inquiry->has_integers && j < inquiry->problem->columns; j++)
        if (inquiry->problem->integer[j])
            largest = worst(largest, fabs(x[j] - round(x[j])));
    return largest;
}

static void measure_point(struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const double *x = inquiry->solution->x;
    double primal = worst(inquiry->evidence.primal, fractionality(inquiry));
    for (int64_t j = 0; j < problem->columns; j++)
        primal = worst(primal, worst(problem->lower[j] - x[j], x[j] - problem->upper[j]) /
                                   (1 + fabs(x[j])));
    inquiry->summary->primal = primal;
    inquiry->summary->feasible =
        worst(primal, inquiry->evidence.strict_primal) <= inquiry->tolerance;
    inquiry->summary->objective =
        inquiry->written.sign * objective_evaluate(&inquiry->written, x, inquiry->gradient);
}

void require_feasible_point(const struct inquiry *inquiry) {
    require(inquiry, inquiry->solution->has_point, "there is no x");
    require(inquiry, !(fractionality(inquiry) > inquiry->tolerance), "x is not integral");
    require(inquiry, vector_is_finite(inquiry->problem->nonlinear_count, inquiry->nonlinear.values),
            "a nonlinear row or its gradient is not defined at x");
    require_small(inquiry, inquiry->summary->primal, "primal");
    require(inquiry, inquiry->evidence.strict_primal <= inquiry->tolerance,
            "the primal residual is small only because huge terms cancel in a violated row");
}

static bool check_claim(struct inquiry *inquiry, bool has_crossed_limits) {
    switch (inquiry->summary->status) {
    case WEDGE_OPTIMAL:
        return check_optimal(inquiry) && check_regularity(inquiry);
    case WEDGE_INFEASIBLE:
        inquiry->is_global = has_crossed_limits;
        return has_crossed_limits || check_infeasible(inquiry);
    case WEDGE_UNBOUNDED:
        return check_unbounded(inquiry);
    case WEDGE_STOPPED:
        require_feasible_point(inquiry);
        return true;
    default:
        require(inquiry, false, "it states no conclusion");
        return check_regularity(inquiry);
    }
}

static bool judge(struct inquiry *inquiry, bool has_crossed_limits) {
    struct summary *summary = inquiry->summary;
    TRY(objective_create(&inquiry->written, inquiry->problem, false, inquiry->pool->error) &&
        objective_create(&inquiry->expanded, inquiry->problem, true, inquiry->pool->error));
    summary->objective = summary->primal = summary->dual = summary->complementarity = NAN;
    summary->feasible = false;
    if (inquiry->solution->has_point)
        measure_point(inquiry);
    TRY(check_claim(inquiry, has_crossed_limits));
    snprintf(summary->scope, sizeof summary->scope, "%s",
             inquiry->is_global && inquiry->verdict->holds ? "global" : "local");
    return true;
}

static bool gather(struct inquiry *inquiry, const struct team *team, kernel_function *kernel) {
    const struct problem *problem = inquiry->problem;
    struct solution *solution = inquiry->solution;
    wedge_status status = inquiry->summary->status;
    double sign = status == WEDGE_OPTIMAL && problem->maximize ? -1 : 1;
    TRY(evidence_gather(&inquiry->evidence, team, problem, solution, sign, kernel, inquiry->pool));
    TRY(team_agree(team, team->rank != 0 || nonlinear_rows_measure(&inquiry->nonlinear, problem,
                                                                   solution, team->error)));
    if (team->rank == 0)
        evidence_add_nonlinear(&inquiry->evidence, &inquiry->nonlinear, solution, sign);
    TRY(status != WEDGE_UNBOUNDED || ray_clean(&inquiry->ray, team, problem, solution->ray,
                                               inquiry->tolerance, kernel, inquiry->pool));
    if (!binds_nonlinear_row(problem, solution))
        return true;
    struct active_query query = {.problem = problem,
                                 .solution = solution,
                                 .tolerance = inquiry->tolerance,
                                 .reach = INFINITY,
                                 .kernel = kernel,
                                 .nonlinear = &inquiry->nonlinear};
    return team_broadcast(team, solution->activities, solution->binding_count, sizeof(double)) &&
           (status != WEDGE_INFEASIBLE ||
            active_set_gather(&inquiry->active, team, &query, inquiry->pool));
}

bool counts_integers(const struct problem *problem, const struct options *options) {
    return !options_switch(options, OPTION_RELAX) && problem_integer_count(problem) > 0;
}

/* Rank 0 alone judges, since callbacks run only there. */
bool verify(const struct team *team, const struct problem *problem, const struct options *options,
            const struct limit_survey *limits, struct solution *solution, struct verdict *verdict) {
    struct pool pool = {.error = team->error};
    struct inquiry inquiry = {.problem = problem,
                              .solution = solution,
                              .summary = &solution->summary,
                              .tolerance = options_number(options, OPTION_TOLERANCE),
                              .gap = options_number(options, OPTION_GAP),
                              .has_integers = counts_integers(problem, options),
                              .gradient = pool_vector(&pool, problem->columns),
                              .verdict = verdict,
                              .pool = &pool};
    *verdict = (struct verdict){.holds = true};
    bool ok = gather(&inquiry, team, kernel_named(options_text(options, OPTION_KERNEL))) &&
              (team->rank != 0 ||
               judge(&inquiry, limits->first_crossed >= 0 || first_crossed_bound(problem) >= 0));
    nonlinear_rows_free(&inquiry.nonlinear);
    objective_free(&inquiry.written);
    objective_free(&inquiry.expanded);
    pool_free(&pool);
    return team_agree(team, ok) && team_broadcast(team, verdict, 1, sizeof *verdict) &&
           team_broadcast(team, &solution->summary, 1, sizeof solution->summary);
}
