#include "methods/nonlinear/local.h"

#include "core/vector.h"
#include "methods/nonlinear/state.h"

bool local_goes_on(struct local *local) {
    return local->ending == LOCAL_UNFINISHED && run_may_step(local->nlp->run);
}

bool local_is_solved(struct local *local) {
    if (!(local->ending == LOCAL_UNFINISHED || local->ending == LOCAL_OPTIMUM))
        return false;
    if (!(residuals_for_aim(local->nlp, local->point) <= local->tolerance))
        return false;
    local->ending = LOCAL_OPTIMUM;
    return true;
}

/* For a method that keeps its rows, the anchor follows the iterates. */
static success guard_unlisted_rows(struct local *local) {
    struct nlp_state *state = local->state;
    const struct nlp_point *point = local->point;
    if (!state->anchor_is_inside && !residuals_meet_linear_rows(local->nlp, point))
        return OK;
    struct sweep_outcome outcome;
    TRY(row_pool_sweep(&state->pool, (struct sweep){.subset = {ALL_ROWS, 0}}, state->anchor,
                       point->x, &outcome));
    if (outcome.is_blocked) {
        local->ending = LOCAL_BLOCKED;
        return OK;
    }
    vector_copy(local->nlp->n, point->x, state->anchor);
    state->anchor_is_inside = true;
    return OK;
}

success local_step(struct local *local, const char *kind) {
    struct nlp_state *state = local->state;
    const struct scaled_nlp *nlp = local->nlp;
    const struct nlp_point *point = local->point;
    bool meets_unlisted = row_pool_is_whole(&state->pool);
    if (!meets_unlisted && state->method->keeps_rows) {
        TRY(guard_unlisted_rows(local));
        if (local->ending == LOCAL_BLOCKED && state->anchor_is_inside)
            return OK;
        meets_unlisted = state->anchor_is_inside;
    }
    run_count_step(nlp->run, kind, NO_CONSTRAINT, point->x);
    if (meets_unlisted)
        best_point_offer(&state->best, nlp, point);
    vector_step(nlp->n, point->x, -1, state->x, state->stride);
    nlp_state_follow(state, nlp, point);
    if (vector_largest(nlp->n, point->x) > state->horizon || local_has_plunged(local))
        local->ending = LOCAL_FAR;
    else if (nlp->run->solution->summary.steps >= state->last_step)
        local->ending = LOCAL_STALLED;
    return nlp_state_save(state);
}
