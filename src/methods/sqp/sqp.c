/* Sequential quadratic programming in a trust region, with a filter, after Fletcher, Leyffer and
 * Toint. docs/nonlinear.md describes it. */
#include "methods/sqp/sqp.h"

#include "core/vector.h"
#include "methods/nonlinear/solve.h"
#include "methods/nonlinear/stall_test.h"
#include "methods/sqp/restore.h"

enum { PATIENCE = 30, MOST_RETREATS = 3, FEWEST_RESTORATIONS = 20 };

/* Under auto, the next method gets its turn once restoration has cost this much, at n^3 a step. */
static const double restoring_work = 3e9;

/* Restoration starts with a box of at least this radius. */
static const double restoring_radius = 1e-6;

static enum verdict try_step(struct model *model, const struct filter *filter,
                             struct forecast forecast, const char **kind) {
    *kind = "quadratic";
    if (!model_try(model))
        return REJECTED;
    enum verdict verdict = filter_judge(filter, model->local, &model->trial, forecast);
    *kind = verdict == REJECTED ? "corrected" : *kind;
    for (int count = 0; count < 3 && verdict == REJECTED; count++) {
        double before = merit_of(model->local->view, &model->trial).violation;
        if (!model_correct(model))
            break;
        verdict = filter_judge(filter, model->local, &model->trial, forecast);
        if (!(merit_of(model->local->view, &model->trial).violation < before / 4))
            break;
    }
    return verdict;
}

/* A step that has let the violation grow toward its ceiling was long enough. */
static bool strays(const struct model *model, const struct filter *filter) {
    const struct view *view = model->local->view;
    return view_violation(view, model->trial.rows) >
           fmax(view_violation(view, model->local->point->rows), filter->ceiling / 100);
}

/* Shrinks the box until a step is accepted, or the linearized rows cannot be met within it. */
static bool step(struct model *model, struct filter *filter) {
    struct local *local = model->local;
    struct forecast forecast = {0};
    for (bool is_first = true; model_solve(model, &forecast); is_first = false) {
        const char *kind = NULL;
        enum verdict verdict = try_step(model, filter, forecast, &kind);
        if (verdict == LOWERS_VIOLATION)
            filter_add(filter, merit_of(local->view, local->point));
        if (verdict != REJECTED) {
            if (is_first && verdict != LOWERS_VALUE && !strays(model, filter))
                model_widen(model, forecast);
            return model_advance(model, kind);
        }
        if (!model_narrow(model, forecast))
            break;
    }
    if (residuals_primal(local->view, local->point) > local->tolerance) {
        model->radius = fmax(model->radius, restoring_radius);
        return restore(model, filter);
    }
    local->ending = LOCAL_STALLED;
    return true;
}

/* A step for the objective's sake can land where the rows have no slope left to follow. The solve
 * then goes back to its least violated point, and keeps the violation lower from there. */
static bool retreat(struct model *model, struct filter *filter, const struct point *safest) {
    struct local *local = model->local;
    double stuck = merit_of(local->view, local->point).violation;
    *filter = (struct filter){.ceiling = fmin(filter->ceiling, stuck) / 10};
    point_copy(local->view, safest, local->point);
    local->ending = LOCAL_UNFINISHED;
    model_start(model);
    TRY(local_step(local, "retreat"));
    return filter_accepts(filter, merit_of(local->view, local->point)) || restore(model, filter);
}

static bool is_stuck_above(const struct local *local, const struct point *safest) {
    const struct view *view = local->view;
    return (local->ending == LOCAL_INFEASIBLE || local->ending == LOCAL_STALLED) &&
           residuals_primal(view, local->point) > view->run->tolerance &&
           view_violation(view, safest->rows) < 0.99 * view_violation(view, local->point->rows);
}

static bool iterate(struct model *model, struct point *safest) {
    struct local *local = model->local;
    const struct view *view = local->view;
    struct filter filter = filter_start(merit_of(view, local->point));
    struct headway headway = headway_start(PATIENCE);
    model_start(model);
    point_copy(view, local->point, safest);
    for (int retreats = 0; !local_is_solved(local) && local_goes_on(local);) {
        TRY(model_build(model) && (!local_goes_on(local) || step(model, &filter)));
        filter_tighten(&filter, merit_of(view, local->point));
        if (merit_of(view, local->point).violation <= merit_of(view, safest).violation)
            point_copy(view, local->point, safest);
        if (is_stuck_above(local, safest) && retreats++ < MOST_RETREATS && run_may_step(view->run))
            TRY(retreat(model, &filter, safest));
        headway_check(&headway, local);
    }
    return true;
}

static bool is_chosen_by_auto(const struct run *run) {
    return strcmp(options_text(run->options, OPTION_METHOD), "auto") == 0;
}

static bool solve_locally(struct local *local) {
    struct pool pool = {.error = local->view->run->error};
    struct model model;
    struct point safest;
    bool ok = model_create(&model, local, &pool) && point_create(&safest, local->view, &pool);
    if (is_chosen_by_auto(local->view->run))
        model.restorations_left =
            fmax(FEWEST_RESTORATIONS, restoring_work / pow((double)local->view->n, 3));
    ok = ok && iterate(&model, &safest);
    pool_free(&pool);
    return ok;
}

static bool takes(const struct traits *traits, struct error *error) {
    return nonlinear_takes(traits, "sqp", error);
}

static bool solve(struct run *run) {
    struct local_method method = {.solve = solve_locally, .explores = is_chosen_by_auto(run)};
    return nonlinear_solve(run, &method);
}

const struct method sqp_method = {.name = "sqp", .takes = takes, .solve = solve};
