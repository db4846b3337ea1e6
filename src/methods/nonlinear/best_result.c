#include "methods/nonlinear/best_result.h"

#include "core/vector.h"
#include "linalg/convexity.h"
#include "methods/nonlinear/claim.h"
#include "methods/nonlinear/multistart.h"
#include "methods/nonlinear/negative_curvature.h"
#include "methods/nonlinear/refit.h"

enum { MOST_ESCAPES = 20 };

static const double horizon_growth = 1e3;

success best_result_create(struct best_result *result, struct nlp_state *state) {
    *result = (struct best_result){.state = state};
    return rows_prove_convex(state->run->problem, &result->rows_are_convex, state->run->error);
}

static bool is_convex(const struct best_result *result) {
    return result->state->run->convex && result->rows_are_convex;
}

static bool is_lower(const struct best_result *result, double value, double other) {
    return value < other - result->state->run->tolerance * (1 + fabs(value));
}

/* Of two optima that are equal within the tolerance, the first stands. */
static bool improves(struct best_result *result, enum worth worth, double measure) {
    bool is_better =
        worth == OPTIMUM ? is_lower(result, measure, result->measure) : measure < result->measure;
    if (!(worth > result->worth || (worth == result->worth && is_better)))
        return false;
    result->worth = worth;
    result->measure = measure;
    return true;
}

/* By more than a violation within the tolerance could gain, even at a row with no multiplier. */
static bool is_clearly_lower(double value, double other) {
    return value < other - OTHER_OPTIMUM * (1 + fabs(other));
}

static void finish(struct best_result *result) {
    struct run *run = result->state->run;
    if (run->is_over)
        return;
    result->is_minimum = result->worth == OPTIMUM;
    if (result->is_minimum && !is_convex(result) && multistart_explore(result->state))
        return;
    bool is_refuted = result->worth == INFEASIBLE_POINT && result->state->best.primal == 0;
    if (result->worth == NO_CLAIM || is_refuted)
        RUN_CONCLUDE(run, WEDGE_FAILED, "%s", result->trouble);
    run->is_over = true;
}

void best_result_give_up(struct best_result *result, const char *trouble) {
    result->trouble = trouble;
    finish(result);
}

static void restart(struct best_result *result, bool may_stay) {
    if (!multistart_retry(result->state, may_stay))
        finish(result);
}

/* Whether the end of a way down shows, by itself, that the claim is no minimum. It must gain more
 * than a slope within the tolerance would, or 1/x could never be left at a large x. */
static bool refutes_optimum(const struct best_result *result, const struct local *local,
                            const struct nlp_point *end) {
    const struct scaled_nlp *nlp = local->nlp;
    double value = end->value / nlp->objective_scale;
    for (int64_t j = 0; j < nlp->n; j++)
        value += nlp->run->tolerance * fabs(end->x[j] - local->point->x[j]);
    return row_pool_is_whole(nlp->pool) &&
           residuals_primal(nlp, end) <= nlp->run->blocking_tolerance &&
           is_lower(result, value, result->measure);
}

/* Sets the next start if there is a way down. A method that keeps its rows takes only a way that
 * is known to keep them. */
static success escape(struct best_result *result, struct local *local, enum curvature_aim aim,
                      bool *found) {
    struct nlp_state *state = result->state;
    struct scaled_nlp *nlp = local->nlp;
    bool keeps_rows = state->method->keeps_rows;
    if (keeps_rows && !row_pool_is_whole(&state->pool))
        return OK;
    aim = keeps_rows && aim == LOWER_LAGRANGIAN ? LOWER_OBJECTIVE : aim;
    struct nlp_point end;
    TRY(point_create(&end, nlp, &nlp->arena) &&
        negative_curvature_find(nlp, local->point, aim, &end, found));
    if (*found && aim != LOWER_VIOLATION && refutes_optimum(result, local, &end)) {
        result->worth = NO_CLAIM;
        result->trouble = "The steps kept ending at points that are stationary, but no optima.";
        best_point_offer(&state->best, nlp, &end);
    }
    *found = *found && state->escapes < MOST_ESCAPES;
    if (*found) {
        state->escapes++;
        nlp_state_start_over(state, end.x);
        run_trace(state->run, "escape", NO_CONSTRAINT, state->x);
    }
    return OK;
}

static success settle_optimum(struct best_result *result, struct local *local) {
    const struct scaled_nlp *nlp = local->nlp;
    bool found = false;
    if (!nlp->run->is_over &&
        improves(result, OPTIMUM, local->point->value / nlp->objective_scale)) {
        result->is_minimum = false;
        result->state->last_step = INT64_MAX;
        TRY(claim_local_optimum(nlp, local->point));
        TRY(is_convex(result) || escape(result, local, LOWER_LAGRANGIAN, &found));
    }
    if (!found)
        finish(result);
    return OK;
}

static success settle_infeasibility(struct best_result *result, struct local *local) {
    bool found = false;
    result->trouble = "The steps ended where the violation is stationary.";
    TRY(result->rows_are_convex || escape(result, local, LOWER_VIOLATION, &found));
    if (found || local->nlp->run->is_over)
        return OK;
    if (improves(result, INFEASIBLE_POINT, residuals_primal(local->nlp, local->point)))
        TRY(claim_local_infeasibility(local->nlp, local->point));
    if (result->rows_are_convex)
        finish(result);
    else
        restart(result, false);
    return OK;
}

/* A stall at the best feasible point may be an optimum at which a nonlinear row has no exact
 * multiplier. The verifier tells. */
static success settle_stall(struct best_result *result, struct local *local) {
    const struct scaled_nlp *nlp = local->nlp;
    const struct nlp_point *point = local->point;
    double value = point->value / nlp->objective_scale, residual = residuals_largest(nlp, point);
    bool is_best = residuals_primal(nlp, point) <= nlp->run->tolerance &&
                   !is_clearly_lower(result->state->best.value, value);
    result->trouble = "The steps stalled before the conditions for an optimum were met.";
    if (is_best && isfinite(residual) && vector_largest(nlp->nonlinear_count, point->y) > 0 &&
        improves(result, DOUBTFUL_OPTIMUM, residual))
        TRY(claim_local_optimum(nlp, point));
    restart(result, true);
    return OK;
}

static void settle_runaway(struct best_result *result, struct local *local) {
    struct nlp_state *state = result->state;
    double last = nlp_state_last_horizon(state);
    result->trouble = "The steps ran away without an optimum or a ray.";
    if (state->horizon < last && !local_has_plunged(local)) {
        state->horizon = fmin(horizon_growth * state->horizon, last);
    } else if (residuals_primal(local->nlp, local->point) <= state->run->tolerance &&
               state->best.foothold_size <= FURTHEST_FOOTHOLD * last) {
        claim_last_stride(state);
        state->run->is_over = true;
    } else {
        restart(result, false);
    }
}

/* A point that had a way down stays the claim only while no feasible point is clearly lower. */
static void withdraw_refuted_optimum(struct best_result *result) {
    const struct best_point *best = &result->state->best;
    if (result->worth == OPTIMUM && best->primal == 0 &&
        is_clearly_lower(best->value, result->measure))
        result->worth = NO_CLAIM;
}

static success settle(struct best_result *result, struct local *local, bool is_stationary) {
    double tolerance = local->nlp->run->tolerance;
    if (is_stationary)
        return settle_optimum(result, local);
    if (result->is_minimum || local->nlp->run->is_over) {
        finish(result);
        return OK;
    }
    withdraw_refuted_optimum(result);
    if (local->ending == LOCAL_FAR) {
        settle_runaway(result, local);
        return OK;
    }
    if (result->worth == OPTIMUM) {
        finish(result);
        return OK;
    }
    if (residuals_primal(local->nlp, local->point) > tolerance &&
        residuals_of_violation(local->nlp, local->point, NULL) <= tolerance)
        return settle_infeasibility(result, local);
    return settle_stall(result, local);
}

success best_result_settle(struct best_result *result, struct local *local) {
    const struct scaled_nlp *nlp = local->nlp;
    double tolerance = nlp->run->tolerance;
    bool is_candidate =
        local->ending != LOCAL_FAR && residuals_primal(nlp, local->point) <= tolerance;
    if (is_candidate && !(residuals_largest(nlp, local->point) <= tolerance))
        TRY(refit_multipliers(nlp, local->point));
    return settle(result, local, is_candidate && residuals_largest(nlp, local->point) <= tolerance);
}

/* A limit that only cuts the exploring short takes nothing from the minimum. */
void best_result_close(const struct best_result *result) {
    struct run *run = result->state->run;
    wedge_status status = run->solution->summary.status;
    if (result->is_minimum)
        claim_optimal_status(run);
    else if (status == WEDGE_STOPPED || status == WEDGE_FAILED)
        claim_best_point(result->state);
}
