#include "methods/sqp/restore.h"

#include "core/vector.h"

enum { PATIENCE = 50 };

/* The violation makes headway when it falls to this share of what it was. */
static const double headway = 0.999;

static const double rounding = 1e-12;

static double earned(const struct model *model, struct forecast forecast) {
    return share_of_violation_gain(model->local, &model->trial, forecast);
}

/* Where the model expects nothing of its step, its multipliers are those of the point. */
static bool is_least_violation(struct model *model, struct forecast forecast) {
    struct local *local = model->local;
    double violation = view_violation(local->view, local->point->rows);
    vector_copy(local->view->m, model->program.multipliers, local->point->y);
    return violation - forecast.violation <= rounding * violation &&
           residuals_of_violation(local->view, local->point, NULL) <= local->tolerance;
}

static bool try_step(struct model *model, struct forecast forecast) {
    return model_try(model) &&
           (earned(model, forecast) >= share_for_a_step ||
            (model_correct(model) && earned(model, forecast) >= share_for_a_step));
}

/* Shrinks the box until a step earns its forecast, or else sets the ending. */
static void find_step(struct model *model, struct forecast *forecast) {
    struct local *local = model->local;
    for (bool is_first = true; local_goes_on(local); is_first = false) {
        *forecast = (struct forecast){.length = model->radius};
        bool is_solved = model_solve(model, forecast);
        if (is_solved && is_least_violation(model, *forecast)) {
            local->ending = LOCAL_INFEASIBLE;
        } else if (is_solved && try_step(model, *forecast)) {
            if (is_first && earned(model, *forecast) >= share_for_longer_steps)
                model_widen(model, *forecast);
            return;
        } else if (!model_narrow(model, *forecast)) {
            local->ending = LOCAL_STALLED;
        }
    }
}

/* A feasible point is taken back whatever its value, so the filter then starts over. */
static bool may_return(struct model *model, struct filter *filter, struct forecast forecast) {
    struct local *local = model->local;
    struct merit merit = merit_of(local->view, local->point);
    if (residuals_primal(local->view, local->point) > local->tolerance)
        return forecast.violation == 0 && filter_accepts(filter, merit);
    if (!filter_accepts(filter, merit))
        filter->count = 0;
    return true;
}

bool restore(struct model *model, struct filter *filter) {
    struct local *local = model->local;
    double mark = view_violation(local->view, local->point->rows);
    filter_add(filter, merit_of(local->view, local->point));
    model_aim_at_violation(model);
    for (int idle = 0; local_goes_on(local); idle++) {
        struct forecast forecast = {0};
        TRY(model_build(model));
        find_step(model, &forecast);
        if (!local_goes_on(local))
            break;
        TRY(model_advance(model, "restoration"));
        double violation = view_violation(local->view, local->point->rows);
        if (may_return(model, filter, forecast)) {
            model_aim_at_objective(model);
            break;
        }
        if (model->restorations_left-- <= 0 && !local->view->run->is_over)
            RUN_CONCLUDE(local->view->run, WEDGE_FAILED,
                         "Restoring feasibility takes too many steps for a problem of this size.");
        if (violation < headway * mark) {
            mark = violation;
            idle = 0;
        } else if (idle >= PATIENCE) {
            local->ending = LOCAL_STALLED;
        }
    }
    return true;
}
