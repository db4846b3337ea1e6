#include "methods/nonlinear/multistart.h"

#include "core/random.h"

#include <math.h>

enum { MOST_RESTARTS = 6, FEWEST_EXPLORING_STEPS = 30, MOST_EXPLORING_STEPS = 100 };

/* The radii of the further starts, and the arithmetic that each may cost. */
static const double exploring_radii[] = {0.3, 1, 1, 3}, exploring_work = 1e9;

void random_start(const struct problem *problem, const double *center, double radius, int64_t draw,
                  double *x) {
    struct random random = random_stream(0, (uint64_t)draw);
    for (int64_t j = 0; j < problem->columns; j++) {
        double reach = radius * (1 + fabs(center[j]));
        double low = fmax(center[j] - reach, problem->lower[j]);
        double high = fmin(center[j] + reach, problem->upper[j]);
        if (draw % 2 == 0)
            low = (low + 3 * high) / 4;
        x[j] = random_uniform(&random, low, high);
    }
}

static void start_around_origin(struct nlp_state *state, double radius, int64_t draw) {
    random_start(state->run->problem, state->origin, radius, draw, state->x);
    nlp_state_start_over(state, state->x);
    run_trace(state->run, "restart", NO_CONSTRAINT, state->x);
}

/* Nothing tells what a callback costs. */
static bool has_callback(const struct problem *problem) {
    for (int64_t i = 0; i < problem->nonlinear_count; i++)
        if (problem->nonlinear[i].callback.value)
            return true;
    return problem->callback.value;
}

bool multistart_retry(struct nlp_state *state, bool may_stay) {
    int64_t attempt = state->restarts++;
    bool stays = may_stay && attempt == 0;
    if (!(attempt < MOST_RESTARTS && (stays || !state->method->keeps_rows)))
        return false;
    if (stays)
        nlp_state_start_over(state, state->x);
    else
        start_around_origin(state, 0.1 * pow(3, (double)attempt), attempt + 1);
    return true;
}

bool multistart_explore(struct nlp_state *state) {
    const struct problem *problem = state->run->problem;
    double n = (double)problem->columns, m = (double)(problem->rows + problem->nonlinear_count);
    double steps = fmin(exploring_work / (n * n * (n + m)), MOST_EXPLORING_STEPS);
    if (!(state->method->explores && !state->run->start &&
          state->explorations < COUNT_OF(exploring_radii) && steps >= FEWEST_EXPLORING_STEPS &&
          row_pool_is_whole(&state->pool) && !has_callback(problem)))
        return false;
    int64_t number = state->explorations++;
    state->last_step = state->run->solution->summary.steps + (int64_t)steps;
    start_around_origin(state, exploring_radii[number], 2 * (MOST_RESTARTS + number) + 1);
    return true;
}
