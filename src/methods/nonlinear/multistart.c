#include "methods/nonlinear/multistart.h"

#include "methods/nonlinear/random_start.h"

#include <math.h>

enum { MOST_RESTARTS = 6, FEWEST_EXPLORING_STEPS = 30, MOST_EXPLORING_STEPS = 100 };

/* The radii of the further starts, and the arithmetic that each may cost. */
static const double exploring_radii[] = {0.3, 1, 1, 3}, exploring_work = 1e9;

static void start_around_origin(struct course *course, double radius, int64_t draw) {
    scatter(course->run->problem, course->origin, radius, draw, course->x);
    course_start_over(course, course->x);
    run_trace(course->run, "restart", NO_CONSTRAINT, course->x);
}

/* Nothing tells what a callback costs. */
static bool has_callback(const struct problem *problem) {
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        if (problem->nonlinear[i].callback.value)
            return true;
    return problem->callback.value;
}

bool starts_retry(struct course *course, bool may_stay) {
    int64_t attempt = course->restarts++;
    bool stays = may_stay && attempt == 0;
    TRY(attempt < MOST_RESTARTS && (stays || !course->method->keeps_rows));
    if (stays)
        course_start_over(course, course->x);
    else
        start_around_origin(course, 0.1 * pow(3, (double)attempt), attempt + 1);
    return true;
}

bool starts_explore(struct course *course) {
    const struct problem *problem = course->run->problem;
    double n = (double)problem->columns, m = (double)(problem->rows + problem->nonlinear_count);
    double steps = fmin(exploring_work / (n * n * (n + m)), MOST_EXPLORING_STEPS);
    TRY(course->method->explores && !course->run->start &&
        course->explorations < COUNT_OF(exploring_radii) && steps >= FEWEST_EXPLORING_STEPS &&
        roster_is_whole(&course->roster) && !has_callback(problem));
    int64_t number = course->explorations++;
    course->last_step = course->run->solution->summary.steps + (int64_t)steps;
    start_around_origin(course, exploring_radii[number], 2 * (MOST_RESTARTS + number) + 1);
    return true;
}
