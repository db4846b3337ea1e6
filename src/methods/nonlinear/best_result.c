#include "methods/nonlinear/best_result.h"

#include "core/vector.h"
#include "linalg/convex_rows.h"
#include "methods/nonlinear/claim.h"
#include "methods/nonlinear/multistart.h"
#include "methods/nonlinear/negative_curvature.h"
#include "methods/nonlinear/refit.h"

enum { MOST_ESCAPES = 20 };

static const double horizon_growth = 1e3;

/* A ray starts no further out than this share of the last horizon. */
static const double furthest_foothold = 1e-8;

bool standing_create(struct standing *standing, struct course *course) {
    *standing = (struct standing){.course = course};
    return rows_prove_convex(course->run->problem, &standing->rows_are_convex, course->run->error);
}

static bool is_convex(const struct standing *standing) {
    return standing->course->run->convex && standing->rows_are_convex;
}

static bool is_lower(const struct standing *standing, double value, double other) {
    return value < other - standing->course->run->tolerance * (1 + fabs(value));
}

/* Of two optima that are equal within the tolerance, the first stands. */
static bool improves(struct standing *standing, enum worth worth, double measure) {
    bool is_better = worth == OPTIMUM ? is_lower(standing, measure, standing->measure)
                                      : measure < standing->measure;
    TRY(worth > standing->worth || (worth == standing->worth && is_better));
    standing->worth = worth;
    standing->measure = measure;
    return true;
}

/* By more than a violation within the tolerance could gain, even at a row with no multiplier. */
static bool is_clearly_lower(double value, double other) {
    return value < other - 1e-3 * (1 + fabs(other));
}

static void finish(struct standing *standing) {
    struct run *run = standing->course->run;
    if (run->is_over)
        return;
    standing->is_minimum = standing->worth == OPTIMUM;
    if (standing->is_minimum && !is_convex(standing) && starts_explore(standing->course))
        return;
    bool is_refuted = standing->worth == INFEASIBLE_POINT && standing->course->record.primal == 0;
    if (standing->worth == NO_CLAIM || is_refuted)
        RUN_CONCLUDE(run, WEDGE_FAILED, "%s", standing->trouble);
    run->is_over = true;
}

void standing_give_up(struct standing *standing, const char *trouble) {
    standing->trouble = trouble;
    finish(standing);
}

static void restart(struct standing *standing, bool may_stay) {
    if (!starts_retry(standing->course, may_stay))
        finish(standing);
}

/* Whether the end of a way down shows, by itself, that the claim is no minimum. It must gain more
 * than a slope within the tolerance would, or 1/x could never be left at a large x. */
static bool refutes_optimum(const struct standing *standing, const struct local *local,
                            const struct point *end) {
    const struct view *view = local->view;
    double value = end->value / view->objective_scale;
    for (int64_t j = 0; j < view->n; j++)
        value += view->run->tolerance * fabs(end->x[j] - local->point->x[j]);
    return roster_is_whole(view->roster) &&
           residuals_primal(view, end) <= view->run->blocking_tolerance &&
           is_lower(standing, value, standing->measure);
}

/* Sets the next start if there is a way down. A method that keeps its rows takes only a way that
 * is known to keep them. */
static bool escape(struct standing *standing, struct local *local, enum escape_aim aim,
                   bool *found) {
    struct course *course = standing->course;
    struct view *view = local->view;
    bool keeps_rows = course->method->keeps_rows;
    if (keeps_rows && !roster_is_whole(&course->roster))
        return true;
    aim = keeps_rows && aim == LOWER_LAGRANGIAN ? LOWER_OBJECTIVE : aim;
    struct point end;
    TRY(point_create(&end, view, &view->pool) && escape_find(view, local->point, aim, &end, found));
    if (*found && aim != LOWER_VIOLATION && refutes_optimum(standing, local, &end)) {
        standing->worth = NO_CLAIM;
        standing->trouble = "The steps kept ending at points that are stationary, but no optima.";
        record_offer(&course->record, view, &end);
    }
    *found = *found && course->escapes < MOST_ESCAPES;
    if (*found) {
        course->escapes++;
        course_start_over(course, end.x);
        run_trace(course->run, "escape", NO_CONSTRAINT, course->x);
    }
    return true;
}

static bool settle_optimum(struct standing *standing, struct local *local) {
    const struct view *view = local->view;
    bool found = false;
    if (!view->run->is_over &&
        improves(standing, OPTIMUM, local->point->value / view->objective_scale)) {
        standing->is_minimum = false;
        standing->course->last_step = INT64_MAX;
        TRY(claim_local_optimum(view, local->point));
        TRY(is_convex(standing) || escape(standing, local, LOWER_LAGRANGIAN, &found));
    }
    if (!found)
        finish(standing);
    return true;
}

static bool settle_infeasibility(struct standing *standing, struct local *local) {
    bool found = false;
    standing->trouble = "The steps ended where the violation is stationary.";
    TRY(standing->rows_are_convex || escape(standing, local, LOWER_VIOLATION, &found));
    if (found || local->view->run->is_over)
        return true;
    if (improves(standing, INFEASIBLE_POINT, residuals_primal(local->view, local->point)))
        TRY(claim_local_infeasibility(local->view, local->point));
    if (standing->rows_are_convex)
        finish(standing);
    else
        restart(standing, false);
    return true;
}

/* A stall at the best feasible point may be an optimum at which a nonlinear row has no exact
 * multiplier. The verifier tells. */
static bool settle_stall(struct standing *standing, struct local *local) {
    const struct view *view = local->view;
    const struct point *point = local->point;
    double value = point->value / view->objective_scale, residual = residuals_largest(view, point);
    bool is_best = residuals_primal(view, point) <= view->run->tolerance &&
                   !is_clearly_lower(standing->course->record.value, value);
    standing->trouble = "The steps stalled before the conditions for an optimum were met.";
    if (is_best && isfinite(residual) && vector_largest(view->nonlinear_count, point->y) > 0 &&
        improves(standing, DOUBTFUL_OPTIMUM, residual))
        TRY(claim_local_optimum(view, point));
    restart(standing, true);
    return true;
}

static void settle_runaway(struct standing *standing, struct local *local) {
    struct course *course = standing->course;
    double last = course_last_horizon(course);
    standing->trouble = "The steps ran away without an optimum or a ray.";
    if (course->horizon < last && !local_has_plunged(local)) {
        course->horizon = fmin(horizon_growth * course->horizon, last);
    } else if (residuals_primal(local->view, local->point) <= course->run->tolerance &&
               course->record.foothold_size <= furthest_foothold * last) {
        claim_last_stride(course);
        course->run->is_over = true;
    } else {
        restart(standing, false);
    }
}

/* A point that had a way down stays the claim only while no feasible point is clearly lower. */
static void withdraw_refuted_optimum(struct standing *standing) {
    const struct record *record = &standing->course->record;
    if (standing->worth == OPTIMUM && record->primal == 0 &&
        is_clearly_lower(record->value, standing->measure))
        standing->worth = NO_CLAIM;
}

static bool settle(struct standing *standing, struct local *local, bool is_stationary) {
    double tolerance = local->view->run->tolerance;
    if (is_stationary)
        return settle_optimum(standing, local);
    if (standing->is_minimum || local->view->run->is_over) {
        finish(standing);
        return true;
    }
    withdraw_refuted_optimum(standing);
    if (local->ending == LOCAL_FAR) {
        settle_runaway(standing, local);
        return true;
    }
    if (standing->worth == OPTIMUM) {
        finish(standing);
        return true;
    }
    if (residuals_primal(local->view, local->point) > tolerance &&
        residuals_of_violation(local->view, local->point, NULL) <= tolerance)
        return settle_infeasibility(standing, local);
    return settle_stall(standing, local);
}

bool standing_settle(struct standing *standing, struct local *local) {
    const struct view *view = local->view;
    double tolerance = view->run->tolerance;
    bool is_candidate =
        local->ending != LOCAL_FAR && residuals_primal(view, local->point) <= tolerance;
    if (is_candidate && !(residuals_largest(view, local->point) <= tolerance))
        TRY(refit_multipliers(view, local->point));
    return settle(standing, local,
                  is_candidate && residuals_largest(view, local->point) <= tolerance);
}

/* A limit that only cuts the exploring short takes nothing from the minimum. */
void standing_close(const struct standing *standing) {
    struct run *run = standing->course->run;
    wedge_status status = run->solution->summary.status;
    if (standing->is_minimum)
        claim_optimal_status(run);
    else if (status == WEDGE_STOPPED || status == WEDGE_FAILED)
        claim_best_point(standing->course);
}
