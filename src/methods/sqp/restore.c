#include "core/vector.h"
#include "methods/sqp/model.h"

enum { PATIENCE = 50 };

/* The violation makes progress when it falls to this share of what it was. */
static const double stall = 0.999;

static double earned(const struct model *model, struct predicted_reduction predicted) {
    return share_of_violation_gain(model->local, &model->trial, predicted);
}

/* Where the model expects nothing of its step, its multipliers are those of the point. */
static bool is_least_violation(struct model *model, struct predicted_reduction predicted) {
    struct local *local = model->local;
    double violation = nlp_violation(local->nlp, local->point->rows);
    vector_copy(local->nlp->m, model->program.multipliers, local->point->y);
    return violation - predicted.violation <= UPDATE_ROUNDING * violation &&
           residuals_of_violation(local->nlp, local->point, NULL) <= local->tolerance;
}

static bool try_step(struct model *model, struct predicted_reduction predicted) {
    return model_try(model) &&
           (earned(model, predicted) >= SUFFICIENT_GAIN ||
            (model_correct(model) && earned(model, predicted) >= SUFFICIENT_GAIN));
}

/* Shrinks the box until a step earns its prediction, or else sets the ending. */
static void find_step(struct model *model, struct predicted_reduction *predicted) {
    struct local *local = model->local;
    for (bool is_first = true; local_goes_on(local); is_first = false) {
        *predicted = (struct predicted_reduction){.length = model->radius};
        bool is_solved = model_solve(model, predicted);
        if (is_solved && is_least_violation(model, *predicted)) {
            local->ending = LOCAL_INFEASIBLE;
        } else if (is_solved && try_step(model, *predicted)) {
            if (is_first && earned(model, *predicted) >= share_for_longer_steps)
                model_widen(model, *predicted);
            return;
        } else if (!model_narrow(model, *predicted)) {
            local->ending = LOCAL_STALLED;
        }
    }
}

/* A feasible point is taken back whatever its value, so the filter then starts over. */
static bool may_return(struct model *model, struct filter *filter,
                       struct predicted_reduction predicted) {
    struct local *local = model->local;
    struct merit merit = merit_of(local->nlp, local->point);
    if (residuals_primal(local->nlp, local->point) > local->tolerance)
        return predicted.violation == 0 && filter_accepts(filter, merit);
    if (!filter_accepts(filter, merit))
        filter->count = 0;
    return true;
}

success restore(struct model *model, struct filter *filter) {
    struct local *local = model->local;
    double mark = nlp_violation(local->nlp, local->point->rows);
    filter_add(filter, merit_of(local->nlp, local->point));
    model_aim_at_violation(model);
    for (int idle = 0; local_goes_on(local); idle++) {
        struct predicted_reduction predicted = {0};
        TRY(model_build(model));
        find_step(model, &predicted);
        if (!local_goes_on(local))
            break;
        TRY(model_advance(model, "restoration"));
        double violation = nlp_violation(local->nlp, local->point->rows);
        if (may_return(model, filter, predicted)) {
            model_aim_at_objective(model);
            break;
        }
        if (model->restorations_left-- <= 0 && !local->nlp->run->is_over)
            RUN_CONCLUDE(local->nlp->run, WEDGE_FAILED,
                         "Restoring feasibility takes too many steps for a problem of this size.");
        if (violation < stall * mark) {
            mark = violation;
            idle = 0;
        } else if (idle >= PATIENCE) {
            local->ending = LOCAL_STALLED;
        }
    }
    return OK;
}
