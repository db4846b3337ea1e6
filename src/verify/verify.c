#include "verify/verify.h"

#include "core/vector.h"
#include "verify/verifier.h"

#include <inttypes.h>
#include <stdio.h>

void require(const struct verifier *verifier, bool condition, const char *flaw) {
    if (!condition && verifier->verdict->holds) {
        verifier->verdict->holds = false;
        snprintf(verifier->verdict->flaw, sizeof verifier->verdict->flaw, "%s", flaw);
    }
}

void require_small(const struct verifier *verifier, double residual, const char *name) {
    char flaw[sizeof verifier->verdict->flaw];
    snprintf(flaw, sizeof flaw, "the %s residual is %.1e, above the tolerance of %.1e", name,
             residual, verifier->tolerance);
    require(verifier, residual <= verifier->tolerance, flaw);
}

int64_t first_crossed_bound(const struct problem *problem) {
    for (int64_t j = 0; j < problem->columns; j++)
        if (problem->lower[j] > problem->upper[j])
            return j;
    return -1;
}

static double fractionality(const struct verifier *verifier) {
    const double *x = verifier->solution->x;
    double largest = 0;
    for (int64_t j = 0; verifier->has_integers && j < verifier->problem->columns; j++)
        if (verifier->problem->integer[j])
            largest = worst(largest, fabs(x[j] - round(x[j])));
    return largest;
}

static void measure_point(struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    const double *x = verifier->solution->x;
    double primal = worst(verifier->kkt.primal, fractionality(verifier));
    for (int64_t j = 0; j < problem->columns; j++)
        primal = worst(primal, worst(problem->lower[j] - x[j], x[j] - problem->upper[j]) /
                                   (1 + fabs(x[j])));
    verifier->summary->primal = primal;
    verifier->summary->feasible = worst(primal, verifier->kkt.strict_primal) <= verifier->tolerance;
    verifier->summary->objective =
        verifier->written.sign * objective_evaluate(&verifier->written, x, verifier->gradient);
}

void require_feasible_point(const struct verifier *verifier) {
    require(verifier, verifier->solution->has_point, "there is no x");
    require(verifier, !(fractionality(verifier) > verifier->tolerance), "x is not integral");
    require(verifier,
            vector_is_finite(verifier->problem->nonlinear_count, verifier->nonlinear.values),
            "a nonlinear row or its gradient is not defined at x");
    require_small(verifier, verifier->summary->primal, "primal");
    require(verifier, verifier->kkt.strict_primal <= verifier->tolerance,
            "the primal residual is small only because huge terms cancel in a violated row");
}

static success check_claim(struct verifier *verifier, bool has_crossed_limits) {
    switch (verifier->summary->status) {
    case WEDGE_OPTIMAL:
        return check_optimal(verifier) && check_regularity(verifier);
    case WEDGE_INFEASIBLE:
        verifier->is_global = has_crossed_limits;
        return has_crossed_limits || check_infeasible(verifier);
    case WEDGE_UNBOUNDED:
        return check_unbounded(verifier);
    case WEDGE_STOPPED:
        require_feasible_point(verifier);
        return OK;
    default:
        require(verifier, false, "it states no conclusion");
        return check_regularity(verifier);
    }
}

static success judge(struct verifier *verifier, bool has_crossed_limits) {
    struct summary *summary = verifier->summary;
    TRY(objective_create(&verifier->written, verifier->problem, false, verifier->arena->error) &&
        objective_create(&verifier->expanded, verifier->problem, true, verifier->arena->error));
    summary->objective = summary->primal = summary->dual = summary->complementarity = NAN;
    summary->feasible = false;
    if (verifier->solution->has_point)
        measure_point(verifier);
    TRY(check_claim(verifier, has_crossed_limits));
    snprintf(summary->scope, sizeof summary->scope, "%s",
             verifier->is_global && verifier->verdict->holds ? "global" : "local");
    return OK;
}

static success gather(struct verifier *verifier, const struct comm *comm, kernel_function *kernel) {
    const struct problem *problem = verifier->problem;
    struct solution *solution = verifier->solution;
    wedge_status status = verifier->summary->status;
    double sign = status == WEDGE_OPTIMAL && problem->maximize ? -1 : 1;
    TRY(kkt_sums_gather(&verifier->kkt, comm, problem, solution, sign, kernel, verifier->arena));
    TRY(comm_agree(comm, comm->rank != 0 || nonlinear_rows_measure(&verifier->nonlinear, problem,
                                                                   solution, comm->error)));
    if (comm->rank == 0)
        kkt_sums_add_nonlinear(&verifier->kkt, &verifier->nonlinear, solution, sign);
    TRY(status != WEDGE_UNBOUNDED || ray_clean(&verifier->ray, comm, problem, solution->ray,
                                               verifier->tolerance, kernel, verifier->arena));
    if (!binds_nonlinear_row(problem, solution))
        return OK;
    struct active_query query = {.problem = problem,
                                 .solution = solution,
                                 .tolerance = verifier->tolerance,
                                 .reach = INFINITY,
                                 .kernel = kernel,
                                 .nonlinear = &verifier->nonlinear};
    return comm_broadcast(comm, solution->activities, solution->binding_count, sizeof(double)) &&
           (status != WEDGE_INFEASIBLE ||
            active_set_gather(&verifier->active, comm, &query, verifier->arena));
}

bool counts_integers(const struct problem *problem, const struct options *options) {
    return !options_switch(options, OPTION_RELAX) && problem_integer_count(problem) > 0;
}

/* Rank 0 alone judges, since callbacks run only there. */
success verify(const struct comm *comm, const struct problem *problem,
               const struct options *options, const struct limit_counts *limits,
               struct solution *solution, struct verdict *verdict) {
    struct arena arena = {.error = comm->error};
    struct verifier verifier = {.problem = problem,
                                .solution = solution,
                                .summary = &solution->summary,
                                .tolerance = options_number(options, OPTION_TOLERANCE),
                                .gap = options_number(options, OPTION_GAP),
                                .has_integers = counts_integers(problem, options),
                                .gradient = arena_vector(&arena, problem->columns),
                                .verdict = verdict,
                                .arena = &arena};
    *verdict = (struct verdict){.holds = true};
    success ok = gather(&verifier, comm, kernel_named(options_text(options, OPTION_KERNEL))) &&
                 (comm->rank != 0 || judge(&verifier, limits->first_crossed >= 0 ||
                                                          first_crossed_bound(problem) >= 0));
    nonlinear_rows_free(&verifier.nonlinear);
    objective_free(&verifier.written);
    objective_free(&verifier.expanded);
    arena_free(&arena);
    return comm_agree(comm, ok) && comm_broadcast(comm, verdict, 1, sizeof *verdict) &&
           comm_broadcast(comm, &solution->summary, 1, sizeof solution->summary);
}

success check_comparable(const struct problem *problem, const struct summary *summary,
                         struct error *error) {
    int64_t rows = problem->rows + problem->nonlinear_count;
    if (summary->columns != problem->columns || (summary->rows >= 0 && summary->rows != rows))
        return FAIL_INPUT(error,
                          "the solution is for another problem: it has %" PRId64
                          " rows and %" PRId64 " columns, not %" PRId64 " and %" PRId64,
                          summary->rows, summary->columns, rows, problem->columns);
    return OK;
}

const char *unchecked_part(const struct problem *problem, const struct options *options,
                           const struct limit_counts *limits, const struct solution *solution) {
    if (!counts_integers(problem, options) || limits->first_crossed >= 0 ||
        first_crossed_bound(problem) >= 0)
        return NULL;
    if (solution->summary.status == WEDGE_OPTIMAL)
        return "the bound, which rests on the search that proved it";
    if (solution->summary.status == WEDGE_INFEASIBLE && !solution->has_multipliers)
        return "that no integer point exists, which has no certificate and rests on the search";
    return NULL;
}
