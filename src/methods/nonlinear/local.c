#include "methods/nonlinear/local.h"

#include "core/vector.h"
#include "methods/nonlinear/state.h"

bool local_goes_on(struct local *local) {
    return local->ending == LOCAL_UNFINISHED && run_may_step(local->view->run);
}

bool local_is_solved(struct local *local) {
    TRY(local->ending == LOCAL_UNFINISHED || local->ending == LOCAL_OPTIMUM);
    TRY(residuals_for_aim(local->view, local->point) <= local->tolerance);
    local->ending = LOCAL_OPTIMUM;
    return true;
}

/* For a method that keeps its rows, the anchor follows the iterates. */
static bool guard_unlisted_rows(struct local *local) {
    struct course *course = local->course;
    const struct point *point = local->point;
    if (!course->anchor_is_inside && !residuals_meet_linear_rows(local->view, point))
        return true;
    struct passage passage;
    TRY(roster_sweep_all(&course->roster, course->anchor, point->x, &passage));
    if (passage.is_blocked) {
        local->ending = LOCAL_BLOCKED;
        return true;
    }
    vector_copy(local->view->n, point->x, course->anchor);
    course->anchor_is_inside = true;
    return true;
}

bool local_step(struct local *local, const char *kind) {
    struct course *course = local->course;
    const struct view *view = local->view;
    const struct point *point = local->point;
    bool meets_unlisted = roster_is_whole(&course->roster);
    if (!meets_unlisted && course->method->keeps_rows) {
        TRY(guard_unlisted_rows(local));
        if (local->ending == LOCAL_BLOCKED && course->anchor_is_inside)
            return true;
        meets_unlisted = course->anchor_is_inside;
    }
    run_count_step(view->run, kind, NO_CONSTRAINT, point->x);
    if (meets_unlisted)
        record_offer(&course->record, view, point);
    vector_step(view->n, point->x, -1, course->x, course->stride);
    course_follow(course, view, point);
    if (vector_largest(view->n, point->x) > course->horizon || local_has_plunged(local))
        local->ending = LOCAL_FAR;
    else if (view->run->solution->summary.steps >= course->last_step)
        local->ending = LOCAL_STALLED;
    return course_save(course);
}
