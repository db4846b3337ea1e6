#include "methods/nonlinear/solve.h"

#include "core/vector.h"
#include "methods/nonlinear/best_result.h"
#include "methods/nonlinear/domain.h"
#include "run/saved_state.h"

enum { MOST_COLUMNS = 4000 };

/* Of the verifier's tolerance. */
static const double strictness = 0.05;

success nonlinear_takes(const struct problem_class *problem_class, const char *method,
                        struct error *error) {
    const struct problem *problem = problem_class->problem;
    TRY(require_columns(problem_class, MOST_COLUMNS, method, error));
    double n = (double)problem->columns;
    bool is_tall = problem_is_tall(problem, TALL_FOR_NONLINEAR);
    double m = (double)(problem->nonlinear_count +
                        (is_tall ? held_capacity(problem->columns, 0) : problem->rows));
    return memory_check_fits(sizeof(double) * n * (8 * n + 6 * m), "the dense derivatives", error);
}

/* The way to the nearest blocker meets all linear rows: its end is offered as the best point, and
 * its middle is the next anchor. */
static void advance_anchor(struct nlp_state *state, struct local *local, double step) {
    struct nlp_point *point = local->point;
    vector_between(local->nlp->n, state->anchor, point->x, step, point->x);
    if (nlp_evaluate(local->nlp, point))
        best_point_offer(&state->best, local->nlp, point);
    vector_between(local->nlp->n, state->anchor, point->x, 0.5, state->anchor);
}

/* Sweeps toward the end of a solve. If rows block, they are listed, and the scaled NLP is stale.
 * More rows would not help a solve that could not meet the listed ones. */
static success meet_unlisted_rows(struct nlp_state *state, struct local *local, bool *is_blocked) {
    struct row_pool *pool = &state->pool;
    struct sweep_outcome outcome = {0};
    if (local->ending != LOCAL_BLOCKED)
        nlp_state_follow(state, local->nlp, local->point);
    bool was_cut_short = local->ending == LOCAL_FAR || local->ending == LOCAL_BLOCKED;
    if (!row_pool_is_whole(pool) &&
        (was_cut_short || residuals_primal(local->nlp, local->point) <= state->run->tolerance))
        TRY(row_pool_sweep_subsets(pool, state->anchor, local->point->x, &outcome));
    *is_blocked = outcome.is_blocked || local->ending == LOCAL_BLOCKED;
    if (!*is_blocked)
        best_point_offer(&state->best, local->nlp, local->point);
    if (!outcome.is_blocked || state->run->is_over)
        return OK;
    bool may_move = !state->method->keeps_rows;
    if (may_move && local->ending == LOCAL_FAR)
        nlp_state_start_over(state, state->anchor);
    if (may_move && state->anchor_is_inside && outcome.saw_all_rows &&
        residuals_meet_linear_rows(local->nlp, local->point))
        advance_anchor(state, local, outcome.step);
    return row_pool_add_blockers(pool, &outcome, state->x);
}

/* One sweep tells whether the start is feasible, and so may anchor the later ones. */
static success examine_start(struct nlp_state *state, struct local *local) {
    struct sweep_outcome outcome = {0};
    const struct nlp_point *point = local->point;
    run_trace(state->run, "start", NO_CONSTRAINT, point->x);
    vector_copy(local->nlp->n, point->x, state->anchor);
    if (!row_pool_is_whole(&state->pool))
        TRY(row_pool_sweep(&state->pool, (struct sweep){.subset = {ALL_ROWS, 0}}, point->x,
                           point->x, &outcome));
    if (!outcome.is_blocked) {
        state->anchor_is_inside = residuals_meet_linear_rows(local->nlp, point);
        best_point_offer(&state->best, local->nlp, point);
    }
    return OK;
}

static success solve_nlp(struct best_result *result, struct scaled_nlp *nlp, bool is_first) {
    struct nlp_state *state = result->state;
    struct nlp_point point;
    TRY(point_create(&point, nlp, &nlp->arena) && domain_enter(nlp, state->x, &point));
    if (isnan(point.value)) {
        best_result_give_up(result, "No point was found at which all functions are defined.");
        return OK;
    }
    vector_copy(nlp->n, point.x, state->x);
    nlp_state_recall_multipliers(state, &point);
    nlp_scale(nlp, &point);
    if (is_first && !state->run->start && !run_is_resumed(state->run))
        state->objective_size = fmin(1, 1 / nlp->objective_scale);
    nlp->objective_size = state->objective_size;
    struct local local = {.nlp = nlp,
                          .point = &point,
                          .is_warm = state->is_warm,
                          .escapes = state->escapes,
                          .tolerance = strictness * state->run->tolerance,
                          .context = state->method->context,
                          .state = state};
    bool is_blocked = false;
    TRY((!is_first || examine_start(state, &local)) && state->method->solve(&local));
    if (state->run->is_over)
        return OK;
    if (isnan(point.value)) { /* the method gave up at an undefined trial point */
        vector_copy(nlp->n, state->x, point.x);
        nlp_evaluate(nlp, &point);
    }
    TRY(meet_unlisted_rows(state, &local, &is_blocked));
    return is_blocked || best_result_settle(result, &local);
}

static success drive(struct nlp_state *state) {
    struct run *run = state->run;
    struct best_result result;
    TRY(best_result_create(&result, state));
    for (bool is_first = true; !run->is_over; is_first = false) {
        struct scaled_nlp nlp;
        success ok = nlp_create(&nlp, run, &state->constraints, &state->pool) &&
                     solve_nlp(&result, &nlp, is_first);
        nlp_free(&nlp);
        TRY(ok);
    }
    best_result_close(&result);
    return run->solution->summary.status != WEDGE_STOPPED || nlp_state_save(state);
}

success nonlinear_solve(struct run *run, const struct local_method *method) {
    struct nlp_state state;
    success ok = nlp_state_create(&state, run, method) && drive(&state);
    nlp_state_free(&state);
    return ok;
}
