#include "methods/nonlinear/solve.h"

#include "core/vector.h"
#include "methods/nonlinear/best_result.h"
#include "methods/nonlinear/domain.h"
#include "run/saved_state.h"

enum { MOST_COLUMNS = 4000 };

/* Of the verifier's tolerance. */
static const double strictness = 0.05;

bool nonlinear_takes(const struct traits *traits, const char *method, struct error *error) {
    const struct problem *problem = traits->problem;
    TRY(traits_need_continuous(traits, method, error) &&
        traits_need_columns(traits, MOST_COLUMNS, method, error));
    double n = (double)problem->columns;
    double m = (double)(problem->nonlinear_count + roster_usual_size(problem));
    return memory_check_fits(sizeof(double) * n * (8 * n + 6 * m), "the dense derivatives", error);
}

/* The way to the nearest blocker meets all linear rows: its end is offered as the best point, and
 * its middle is the next anchor. */
static void advance_anchor(struct course *course, struct local *local, double step) {
    struct point *point = local->point;
    vector_between(local->view->n, course->anchor, point->x, step, point->x);
    if (view_evaluate(local->view, point))
        record_offer(&course->record, local->view, point);
    vector_between(local->view->n, course->anchor, point->x, 0.5, course->anchor);
}

/* Sweeps toward the end of a solve. If rows block, they are listed, and the view is stale. More
 * rows would not help a solve that could not meet the listed ones. */
static bool meet_unlisted_rows(struct course *course, struct local *local, bool *is_blocked) {
    struct roster *roster = &course->roster;
    struct passage passage = {0};
    if (local->ending != LOCAL_BLOCKED)
        course_follow(course, local->view, local->point);
    bool was_cut_short = local->ending == LOCAL_FAR || local->ending == LOCAL_BLOCKED;
    if (!roster_is_whole(roster) &&
        (was_cut_short || residuals_primal(local->view, local->point) <= course->run->tolerance))
        TRY(roster_find_blockers(roster, course->anchor, local->point->x, &passage));
    *is_blocked = passage.is_blocked || local->ending == LOCAL_BLOCKED;
    if (!*is_blocked)
        record_offer(&course->record, local->view, local->point);
    if (!passage.is_blocked || course->run->is_over)
        return true;
    bool may_move = !course->method->keeps_rows;
    if (may_move && local->ending == LOCAL_FAR)
        course_start_over(course, course->anchor);
    if (may_move && course->anchor_is_inside && passage.saw_all_rows &&
        residuals_meet_linear_rows(local->view, local->point))
        advance_anchor(course, local, passage.step);
    return roster_list_blockers(roster, course->x);
}

/* One sweep tells whether the start is feasible, and so may anchor the later ones. */
static bool examine_start(struct course *course, struct local *local) {
    struct passage passage = {0};
    const struct point *point = local->point;
    run_trace(course->run, "start", NO_CONSTRAINT, point->x);
    vector_copy(local->view->n, point->x, course->anchor);
    if (!roster_is_whole(&course->roster))
        TRY(roster_sweep_all(&course->roster, point->x, point->x, &passage));
    if (!passage.is_blocked) {
        course->anchor_is_inside = residuals_meet_linear_rows(local->view, point);
        record_offer(&course->record, local->view, point);
    }
    return true;
}

static bool solve_view(struct standing *standing, struct view *view, bool is_first) {
    struct course *course = standing->course;
    struct point point;
    TRY(point_create(&point, view, &view->pool) && domain_enter(view, course->x, &point));
    if (isnan(point.value)) {
        standing_give_up(standing, "No point was found at which all functions are defined.");
        return true;
    }
    vector_copy(view->n, point.x, course->x);
    course_recall_multipliers(course, &point);
    view_scale(view, &point);
    if (is_first && !course->run->start && !run_is_resumed(course->run))
        course->objective_size = fmin(1, 1 / view->objective_scale);
    view->objective_size = course->objective_size;
    struct local local = {.view = view,
                          .point = &point,
                          .is_warm = course->is_warm,
                          .escapes = course->escapes,
                          .tolerance = strictness * course->run->tolerance,
                          .context = course->method->context,
                          .course = course};
    bool is_blocked = false;
    TRY((!is_first || examine_start(course, &local)) && course->method->solve(&local));
    if (course->run->is_over)
        return true;
    if (isnan(point.value)) { /* the method gave up at an undefined trial point */
        vector_copy(view->n, course->x, point.x);
        view_evaluate(view, &point);
    }
    TRY(meet_unlisted_rows(course, &local, &is_blocked));
    return is_blocked || standing_settle(standing, &local);
}

static bool drive(struct course *course) {
    struct run *run = course->run;
    struct standing standing;
    TRY(standing_create(&standing, course));
    for (bool is_first = true; !run->is_over; is_first = false) {
        struct view view;
        bool ok = view_create(&view, run, &course->constraints, &course->roster) &&
                  solve_view(&standing, &view, is_first);
        view_free(&view);
        TRY(ok);
    }
    standing_close(&standing);
    return run->solution->summary.status != WEDGE_STOPPED || course_save(course);
}

bool nonlinear_solve(struct run *run, const struct local_method *method) {
    struct course course;
    bool ok = course_create(&course, run, method) && drive(&course);
    course_free(&course);
    return ok;
}
