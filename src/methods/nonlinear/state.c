#include "methods/nonlinear/state.h"

#include "core/vector.h"
#include "run/saved_state.h"

/* In multiples of the start's size. While rows are unlisted, a sweep may soon end the run-up. */
static const double first_horizon = 1e3, last_horizon = 1e14;

static bool list_roster(struct archive *archive, struct roster *roster, struct pool *pool) {
    int64_t count = archive->is_loading ? archive_length(archive, "listed_rows") : roster->count;
    archive_require(archive, "listed_rows", count >= 0 && count <= roster->run->problem->rows);
    TRY(archive_ok(archive));
    int64_t *numbers = pool_allocate(pool, count, sizeof *numbers);
    double *multipliers = pool_vector(pool, count);
    TRY(pool_ok(pool));
    for (int64_t k = 0; !archive->is_loading && k < count; k++) {
        numbers[k] = roster->rows[k].number;
        multipliers[k] = roster->rows[k].multiplier;
    }
    archive_counts(archive, "listed_rows", numbers, count);
    archive_numbers(archive, "listed_multipliers", multipliers, count);
    if (!archive->is_loading)
        return true;
    for (int64_t k = 0; k < count; k++)
        archive_require(archive, "listed_rows",
                        numbers[k] >= 0 && numbers[k] < roster->run->problem->rows);
    roster->count = 0;
    TRY(archive_ok(archive) && roster_add(roster, count, numbers));
    for (int64_t k = 0; k < count; k++)
        roster->rows[k].multiplier = multipliers[k];
    return true;
}

static bool list_course(struct archive *archive, void *state) {
    struct course *course = state;
    const struct problem *problem = course->run->problem;
    archive_numbers(archive, "iterate", course->x, problem->columns);
    archive_numbers(archive, "origin", course->origin, problem->columns);
    archive_numbers(archive, "multipliers", course->multipliers, problem->nonlinear_count);
    archive_flag(archive, "is_warm", &course->is_warm);
    archive_count(archive, "restarts", &course->restarts);
    archive_count(archive, "escapes", &course->escapes);
    if (!archive->is_loading || archive_length(archive, "objective_size") >= 0)
        archive_number(archive, "objective_size", &course->objective_size);
    archive_require(archive, "objective_size",
                    course->objective_size > 0 && course->objective_size <= 1);
    record_list(archive, &course->record, problem->columns);
    struct pool pool = {.error = course->run->error};
    bool ok = list_roster(archive, &course->roster, &pool);
    pool_free(&pool);
    return ok;
}

static void take_start_multipliers(struct course *course) {
    const struct solution *start = course->run->start;
    const struct problem *problem = course->run->problem;
    if (!start || start->summary.status != WEDGE_OPTIMAL || !start->has_multipliers ||
        !vector_is_finite(start->binding_count, start->multipliers))
        return;
    course->is_warm = true;
    for (int64_t k = 0, at = 0; k < start->binding_count; k++) {
        int64_t row = start->binding_rows[k];
        double multiplier = course->run->objective->sign * start->multipliers[k];
        while (at < course->roster.count && course->roster.rows[at].number < row)
            at++;
        if (at < course->roster.count && course->roster.rows[at].number == row)
            course->roster.rows[at].multiplier = multiplier;
        else if (row >= problem->rows && row < problem->rows + problem->nonlinear_count)
            course->multipliers[row - problem->rows] = multiplier;
    }
}

bool course_create(struct course *course, struct run *run, const struct local_method *method) {
    int64_t n = run->problem->columns;
    *course = (struct course){.pool = {.error = run->error},
                              .run = run,
                              .method = method,
                              .objective_size = 1,
                              .last_step = INT64_MAX};
    course->origin = pool_vector(&course->pool, n);
    course->x = pool_vector(&course->pool, n);
    course->stride = pool_vector(&course->pool, n);
    course->anchor = pool_vector(&course->pool, n);
    course->multipliers = pool_vector(&course->pool, run->problem->nonlinear_count);
    TRY(record_create(&course->record, n, &course->pool));
    TRY(constraints_create(&course->constraints, run->problem, run->error));
    TRY(roster_create(&course->roster, run) && run_starting_point(run, course->x));
    vector_copy(n, course->x, course->origin);
    take_start_multipliers(course);
    TRY(run_restore(run, list_course, course));
    vector_copy(n, course->x, course->anchor);
    course->horizon = roster_is_whole(&course->roster)
                          ? course_last_horizon(course)
                          : first_horizon * (1 + vector_largest(n, course->x));
    return true;
}

void course_free(struct course *course) {
    roster_free(&course->roster);
    constraints_free(&course->constraints);
    pool_free(&course->pool);
}

bool course_save(struct course *course) {
    struct run *run = course->run;
    bool is_exploring = course->last_step < INT64_MAX;
    return is_exploring || !(run->is_over || run_save_is_due(run)) ||
           run_save(run, list_course, course);
}

void course_follow(struct course *course, const struct view *view, const struct point *point) {
    vector_copy(view->n, point->x, course->x);
    course->is_warm = vector_is_finite(view->m, point->y);
    for (int64_t i = 0; i < view->m; i++) {
        double y = course->is_warm ? point->y[i] * view->row_scale[i] / view->objective_scale : 0;
        if (i < view->nonlinear_count)
            course->multipliers[i] = y;
        else
            course->roster.rows[i - view->nonlinear_count].multiplier = y;
    }
}

void course_start_over(struct course *course, const double *x) {
    vector_copy(course->run->problem->columns, x, course->x);
    course->is_warm = false;
}

void course_recall_multipliers(const struct course *course, struct point *point) {
    int64_t nonlinear = course->run->problem->nonlinear_count;
    if (!course->is_warm)
        return;
    vector_copy(nonlinear, course->multipliers, point->y);
    for (int64_t k = 0; k < course->roster.count; k++)
        point->y[nonlinear + k] = course->roster.rows[k].multiplier;
}

double course_last_horizon(const struct course *course) {
    return last_horizon * (1 + vector_largest(course->run->problem->columns, course->origin));
}
