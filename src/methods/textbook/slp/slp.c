/* Sequential linear programming with move limits, one for each variable, and a filter.
 * docs/explanation/nonlinear.md describes it. */
#include "core/vector.h"
#include "methods/method.h"
#include "methods/nonlinear/solve.h"
#include "methods/nonlinear/stall_test.h"
#include "methods/nonlinear/tangent.h"
#include "methods/textbook/slp/linear_step.h"

enum { PATIENCE = 100 };

/* Of a variable's size, which is at least 1. */
static const double first_limit = 0.5;

struct slp {
    struct local *local;
    struct linear_step step;
    struct tangent tangent;
    struct filter filter;
    struct nlp_point trial;
    double *last_move;
};

static double size_of(const struct slp *slp, int64_t j) {
    return fmax(1, fabs(slp->local->point->x[j]));
}

static double largest_limit(const struct slp *slp) {
    double largest = 0;
    for (int64_t j = 0; j < slp->local->nlp->n; j++)
        largest = fmax(largest, slp->step.move_limits[j] / size_of(slp, j));
    return largest;
}

/* A variable that turns back has passed its best value, so its limit halves. One that goes on at
 * its limit may take longer steps. */
static void adapt_limits(struct slp *slp, double growth) {
    double *limits = slp->step.move_limits, least = MOVE_LIMIT_SPREAD * largest_limit(slp);
    for (int64_t j = 0; j < slp->local->nlp->n; j++) {
        double move = slp->trial.x[j] - slp->local->point->x[j];
        if (move * slp->last_move[j] < 0)
            limits[j] /= 2;
        else if (fabs(move) > 0.9 * limits[j])
            limits[j] *= growth;
        limits[j] = fmax(limits[j], fmax(least, ENTRY_ROUNDING) * size_of(slp, j));
        slp->last_move[j] = move;
    }
}

static enum filter_verdict judge(struct slp *slp, double *growth) {
    struct local *local = slp->local;
    vector_copy(local->nlp->n, slp->step.x, slp->trial.x);
    if (!nlp_evaluate(local->nlp, &slp->trial))
        return REJECTED;
    if (slp->step.meets_rows) {
        enum filter_verdict verdict =
            filter_judge(&slp->filter, local, &slp->trial, slp->step.predicted);
        *growth = verdict == LOWERS_VALUE ? 1 : 1.5;
        return verdict;
    }
    vector_copy(local->nlp->m, slp->step.y, local->point->y);
    double share = share_of_violation_gain(local, &slp->trial, slp->step.predicted);
    *growth = share >= share_for_longer_steps ? 2 : 1;
    return share >= SUFFICIENT_GAIN ? LOWERS_VIOLATION : REJECTED;
}

static void fit_multipliers(struct slp *slp, struct nlp_point *point) {
    tangent_span(&slp->tangent, point, slp->step.holds);
    tangent_fit_multipliers(&slp->tangent, point, slp->step.holds);
}

/* The program's constraints may show the point that it was posed at to be a conclusion. */
static bool concludes(struct slp *slp) {
    struct local *local = slp->local;
    if (slp->step.meets_rows) {
        fit_multipliers(slp, local->point);
        return local_is_solved(local);
    }
    vector_copy(local->nlp->m, slp->step.y, local->point->y);
    if (residuals_of_violation(local->nlp, local->point, NULL) <= local->tolerance)
        local->ending = LOCAL_INFEASIBLE;
    return local->ending == LOCAL_INFEASIBLE;
}

static success advance(struct slp *slp, enum filter_verdict verdict, double growth) {
    struct local *local = slp->local;
    if (verdict == LOWERS_VIOLATION)
        filter_add(&slp->filter, merit_of(local->nlp, local->point));
    if (!slp->step.meets_rows && !filter_accepts(&slp->filter, merit_of(local->nlp, &slp->trial)) &&
        residuals_primal(local->nlp, &slp->trial) <= local->tolerance)
        slp->filter.count = 0;
    adapt_limits(slp, growth);
    vector_copy(local->nlp->m, local->point->y, slp->trial.y);
    point_copy(local->nlp, &slp->trial, local->point);
    return local_step(local, slp->step.meets_rows ? "linear" : "restoration");
}

static success iterate(struct slp *slp) {
    struct local *local = slp->local;
    struct stall_test stall = stall_test_start(PATIENCE);
    for (int64_t j = 0; j < local->nlp->n; j++)
        slp->step.move_limits[j] = first_limit * size_of(slp, j);
    while (local_goes_on(local)) {
        bool is_found = false;
        double growth = 1;
        TRY(linear_step_find(&slp->step, local->point, &is_found));
        if (is_found && concludes(slp))
            break;
        enum filter_verdict verdict = is_found ? judge(slp, &growth) : REJECTED;
        if (verdict != REJECTED) {
            TRY(advance(slp, verdict, growth));
            stall_test_check(&stall, local);
        } else if (largest_limit(slp) > 10 * ENTRY_ROUNDING) {
            vector_scale(local->nlp->n, 0.5, slp->step.move_limits);
        } else {
            local->ending = LOCAL_STALLED;
        }
    }
    return OK;
}

static success solve_locally(struct local *local) {
    const struct scaled_nlp *nlp = local->nlp;
    struct arena arena = {.error = nlp->run->error};
    struct slp slp = {.local = local,
                      .filter = filter_start(merit_of(nlp, local->point)),
                      .last_move = arena_vector(&arena, nlp->n)};
    success ok = linear_step_create(&slp.step, nlp, &arena) &&
                 tangent_create(&slp.tangent, nlp, &arena) &&
                 point_create(&slp.trial, nlp, &arena) && iterate(&slp);
    arena_free(&arena);
    return ok;
}

static success solve(struct run *run) {
    return nonlinear_solve(run, &(struct local_method){.solve = solve_locally});
}

const struct method slp_method = {"slp", CONTINUOUS, nonlinear_takes, .solve = solve};
