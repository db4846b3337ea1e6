/* Sequential quadratic programming in a trust region, with a filter, after Fletcher, Leyffer and
 * Toint. docs/explanation/nonlinear.md describes it. */
#include "methods/method.h"
#include "methods/nonlinear/solve.h"
#include "methods/nonlinear/stall_test.h"
#include "methods/sqp/model.h"

enum { PATIENCE = 30, MOST_RETREATS = 3, FEWEST_RESTORATIONS = 20 };

/* Under auto, the next method gets its turn once restoration has cost this much, at n^3 a step. */
static const double restoring_work = 3e9;

static enum filter_verdict try_step(struct model *model, const struct filter *filter,
                                    struct predicted_reduction predicted, const char **kind) {
    *kind = "quadratic";
    if (!model_try(model))
        return REJECTED;
    enum filter_verdict verdict = filter_judge(filter, model->local, &model->trial, predicted);
    *kind = verdict == REJECTED ? "corrected" : *kind;
    for (int count = 0; count < 3 && verdict == REJECTED; count++) {
        double before = merit_of(model->local->nlp, &model->trial).violation;
        if (!model_correct(model))
            break;
        verdict = filter_judge(filter, model->local, &model->trial, predicted);
        if (!(merit_of(model->local->nlp, &model->trial).violation < before / 4))
            break;
    }
    return verdict;
}

/* A step that has let the violation grow toward its ceiling was long enough. */
static bool strays(const struct model *model, const struct filter *filter) {
    const struct scaled_nlp *nlp = model->local->nlp;
    return nlp_violation(nlp, model->trial.rows) >
           fmax(nlp_violation(nlp, model->local->point->rows), filter->ceiling / 100);
}

/* Shrinks the box until a step is accepted, or the linearized rows cannot be met within it. */
static success step(struct model *model, struct filter *filter) {
    struct local *local = model->local;
    struct predicted_reduction predicted = {0};
    for (bool is_first = true; model_solve(model, &predicted); is_first = false) {
        const char *kind = NULL;
        enum filter_verdict verdict = try_step(model, filter, predicted, &kind);
        if (verdict == LOWERS_VIOLATION)
            filter_add(filter, merit_of(local->nlp, local->point));
        if (verdict != REJECTED) {
            if (is_first && verdict != LOWERS_VALUE && !strays(model, filter))
                model_widen(model, predicted);
            return model_advance(model, kind);
        }
        if (!model_narrow(model, predicted))
            break;
    }
    if (residuals_primal(local->nlp, local->point) > local->tolerance) {
        model->radius = fmax(model->radius, RESTORING_RADIUS);
        return restore(model, filter);
    }
    local->ending = LOCAL_STALLED;
    return OK;
}

/* A step for the objective's sake can land where the rows have no slope left to follow. The solve
 * then goes back to its least violated point, and keeps the violation lower from there. */
static success retreat(struct model *model, struct filter *filter, const struct nlp_point *safest) {
    struct local *local = model->local;
    double stuck = merit_of(local->nlp, local->point).violation;
    *filter = (struct filter){.ceiling = fmin(filter->ceiling, stuck) / 10};
    point_copy(local->nlp, safest, local->point);
    local->ending = LOCAL_UNFINISHED;
    model_start(model);
    TRY(local_step(local, "retreat"));
    return filter_accepts(filter, merit_of(local->nlp, local->point)) || restore(model, filter);
}

static bool is_stuck_above(const struct local *local, const struct nlp_point *safest) {
    const struct scaled_nlp *nlp = local->nlp;
    return (local->ending == LOCAL_INFEASIBLE || local->ending == LOCAL_STALLED) &&
           residuals_primal(nlp, local->point) > nlp->run->tolerance &&
           nlp_violation(nlp, safest->rows) < 0.99 * nlp_violation(nlp, local->point->rows);
}

static success iterate(struct model *model, struct nlp_point *safest) {
    struct local *local = model->local;
    const struct scaled_nlp *nlp = local->nlp;
    struct filter filter = filter_start(merit_of(nlp, local->point));
    struct stall_test stall = stall_test_start(PATIENCE);
    model_start(model);
    point_copy(nlp, local->point, safest);
    for (int retreats = 0; !local_is_solved(local) && local_goes_on(local);) {
        TRY(model_build(model) && (!local_goes_on(local) || step(model, &filter)));
        filter_tighten(&filter, merit_of(nlp, local->point));
        if (merit_of(nlp, local->point).violation <= merit_of(nlp, safest).violation)
            point_copy(nlp, local->point, safest);
        if (is_stuck_above(local, safest) && retreats++ < MOST_RETREATS && run_may_step(nlp->run))
            TRY(retreat(model, &filter, safest));
        stall_test_check(&stall, local);
    }
    return OK;
}

static bool is_chosen_by_auto(const struct run *run) {
    return strcmp(options_text(run->options, OPTION_METHOD), "auto") == 0;
}

static success solve_locally(struct local *local) {
    struct arena arena = {.error = local->nlp->run->error};
    struct model model;
    struct nlp_point safest;
    success ok = model_create(&model, local, &arena) && point_create(&safest, local->nlp, &arena);
    if (is_chosen_by_auto(local->nlp->run))
        model.restorations_left =
            fmax(FEWEST_RESTORATIONS, restoring_work / pow((double)local->nlp->n, 3));
    ok = ok && iterate(&model, &safest);
    arena_free(&arena);
    return ok;
}

static success solve(struct run *run) {
    struct local_method method = {.solve = solve_locally, .explores = is_chosen_by_auto(run)};
    return nonlinear_solve(run, &method);
}

const struct method sqp_method = {"sqp", CONTINUOUS, nonlinear_takes, .solve = solve};
