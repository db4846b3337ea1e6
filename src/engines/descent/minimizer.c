#include "engines/descent/minimizer.h"

#include "core/vector.h"
#include "engines/descent/direction/direction.h"
#include "engines/descent/line_search/search.h"
#include "engines/descent/saddle.h"

#include <float.h>

/* No step changes a variable by more than this many times the size of x. */
static const double reach = 100;

/* The share of the value that is taken for rounding. Cancellation inside the function can make it
 * far rougher than its size suggests, so each search that goes wrong adds a degree of doubt. */
static const double noise_shares[] = {VALUE_NOISES};
enum { MOST_DOUBT = COUNT_OF(noise_shares) - 1 };

static struct iterate create_iterate(int64_t n, struct arena *arena) {
    return (struct iterate){arena_vector(arena, n), arena_vector(arena, n), NAN};
}

success minimizer_create(struct minimizer *minimizer, const struct minimizer_setup *setup,
                         struct arena *arena) {
    int64_t n = setup->function->n;
    const struct direction *direction = direction_named(setup->direction);
    search_function *search = line_search_named(setup->line_search);
    bool *held = arena_allocate(arena, n, sizeof *held);
    *minimizer =
        (struct minimizer){.setup = *setup,
                           .direction = direction,
                           .search = search ? search : line_search_named(direction->line_search),
                           .memory = direction->create(n, arena),
                           .situation = {.function = setup->function,
                                         .now = create_iterate(n, arena),
                                         .before = create_iterate(n, arena),
                                         .held = held,
                                         .matrix = direction->uses_hessian || setup->preconditioner
                                                       ? &minimizer->matrix
                                                       : NULL},
                           .heading.direction = arena_vector(arena, n),
                           .held = held,
                           .gradient = arena_vector(arena, n),
                           .trial = create_iterate(n, arena)};
    return definite_create(&minimizer->matrix, n, arena);
}

static bool would_leave_bounds(const struct minimizer *minimizer, int64_t j, double rate) {
    double x = minimizer->situation.now.x[j];
    return (rate < 0 && x <= minimizer->setup.lower[j]) ||
           (rate > 0 && x >= minimizer->setup.upper[j]);
}

/* Holds the variables that the gradient presses against a bound. What a direction has learnt with
 * other variables held does not carry over. */
static void hold_pressed_variables(struct minimizer *minimizer) {
    struct situation *situation = &minimizer->situation;
    for (int64_t j = 0; j < situation->function->n; j++) {
        bool is_held = minimizer->setup.lower[j] == minimizer->setup.upper[j] ||
                       would_leave_bounds(minimizer, j, -minimizer->gradient[j]);
        if (is_held != minimizer->held[j])
            situation->age = 0;
        minimizer->held[j] = is_held;
        situation->now.gradient[j] = is_held ? 0 : minimizer->gradient[j];
    }
}

/* False if the direction leaves no bound. */
static bool hold_blocked_variables(struct minimizer *minimizer) {
    bool is_blocked = false;
    for (int64_t j = 0; j < minimizer->situation.function->n; j++)
        if (would_leave_bounds(minimizer, j, minimizer->heading.direction[j])) {
            is_blocked = minimizer->held[j] = true;
            minimizer->situation.now.gradient[j] = 0;
        }
    return is_blocked;
}

static void move_to_trial(struct minimizer *minimizer, double value) {
    struct situation *situation = &minimizer->situation;
    int64_t n = situation->function->n;
    struct iterate spare = situation->before;
    situation->before = situation->now;
    situation->now = (struct iterate){spare.x, spare.gradient, value};
    vector_copy(n, minimizer->trial.x, situation->now.x);
    vector_copy(n, minimizer->trial.gradient, minimizer->gradient);
    hold_pressed_variables(minimizer);
}

bool minimizer_start(struct minimizer *minimizer, const double *x) {
    const struct function *f = minimizer->setup.function;
    vector_copy(f->n, x, minimizer->trial.x);
    move_to_trial(minimizer,
                  f->evaluate(f->context, minimizer->trial.x, minimizer->trial.gradient));
    minimizer->situation.age = minimizer->idle_steps = 0;
    minimizer->latest_fall = minimizer->least_value = minimizer->least_gradient = INFINITY;
    minimizer->doubt = 0;
    return isfinite(minimizer->situation.now.value) && vector_is_finite(f->n, minimizer->gradient);
}

static bool prepare_matrix(struct minimizer *minimizer) {
    const struct situation *situation = &minimizer->situation;
    bool is_preconditioner = !minimizer->direction->uses_hessian;
    if (!situation->matrix || (is_preconditioner && situation->age > 0))
        return true;
    definite_select(situation->matrix, minimizer->held, situation->now.x);
    if (!is_preconditioner)
        return true;
    minimizer->setup.preconditioner(situation->function->context, situation->now.x,
                                    situation->matrix->matrix);
    return definite_factor(situation->matrix, 0);
}

/* Finds a direction that descends and stays within the bounds. */
static bool choose_heading(struct minimizer *minimizer) {
    struct situation *situation = &minimizer->situation;
    struct heading *heading = &minimizer->heading;
    int64_t n = situation->function->n;
    for (;; situation->age = 0) {
        *heading = (struct heading){heading->direction, 0, INFINITY};
        bool descends = prepare_matrix(minimizer) &&
                        minimizer->direction->choose(minimizer->memory, situation, heading) &&
                        vector_is_finite(n, heading->direction) &&
                        vector_dot(n, situation->now.gradient, heading->direction) < 0;
        if (descends ? !hold_blocked_variables(minimizer) : situation->age == 0)
            return descends;
    }
}

static struct line_request request_search(const struct minimizer *minimizer) {
    const struct situation *situation = &minimizer->situation;
    const struct heading *heading = &minimizer->heading;
    int64_t n = situation->function->n;
    double slope = vector_dot(n, situation->now.gradient, heading->direction);
    double unit = (1 + vector_largest(n, situation->now.x)) / vector_largest(n, heading->direction);
    double first = heading->first, limit = fmin(heading->limit, reach * unit);
    if (first == 0)
        first = isfinite(minimizer->latest_fall) ? fmin(minimizer->latest_fall / -slope, unit)
                                                 : fmin(1, unit);
    return (struct line_request){
        .line = {situation->function, situation->now.x, heading->direction, situation->now.value,
                 slope, situation->noise, minimizer->trial.x, minimizer->trial.gradient},
        .lower = minimizer->setup.lower,
        .upper = minimizer->setup.upper,
        .first = fmin(first, limit),
        .limit = limit,
        .resolution = DBL_EPSILON *
                      vector_dot_magnitude(n, situation->now.gradient, situation->now.x) / -slope,
        .flatness = minimizer->direction->flatness};
}

/* A step beyond the nearest bound, projected back, can reach many bounds at once. */
static bool try_projected_steps(struct line_request *request, double nearest) {
    for (int count = 0; count < 3 && ldexp(request->first, -2 * count) > nearest; count++) {
        struct trial trial = search_try(request, ldexp(request->first, -2 * count));
        double promised = request->line.slope * (nearest + PROMISED_SHARE * (trial.step - nearest));
        if (trial.value < request->line.value + promised / 2 - request->line.noise)
            return true;
    }
    return false;
}

/* The steps allowed without a record. Three that are lost in rounding use them up. */
static int64_t patience(const struct minimizer *minimizer) {
    return minimizer->direction->uses_hessian ? 9 : 210 + 6 * minimizer->situation.function->n;
}

/* False if no lower point was found. */
static bool follow_heading(struct minimizer *minimizer) {
    struct situation *situation = &minimizer->situation;
    struct line_request request = request_search(minimizer);
    double nearest = INFINITY;
    for (int64_t j = 0; j < situation->function->n; j++)
        nearest = fmin(nearest, search_breakpoint(&request, j));
    if (!(request.first > 0 && isfinite(request.limit)))
        return false;
    if (!try_projected_steps(&request, nearest)) {
        request.limit = fmin(request.limit, nearest);
        request.first = fmin(request.first, nearest);
        double step = minimizer->search(&request).step;
        if (!(step > 0))
            return false;
        if (request.latest.step != step)
            search_try(&request, step);
        bool is_steep = step < request.limit && request.latest.slope < 0.95 * request.line.slope;
        minimizer->doubt += is_steep && minimizer->doubt < MOST_DOUBT;
    }
    if (memcmp(minimizer->trial.x, situation->now.x,
               (size_t)situation->function->n * sizeof(double)) == 0)
        return false;
    minimizer->latest_fall =
        request.latest.step < nearest ? -request.line.slope * request.latest.step : INFINITY;
    minimizer->idle_steps +=
        request.latest.step > 8 * request.resolution ? 1 : patience(minimizer) / 3;
    situation->age++;
    move_to_trial(minimizer, request.latest.value);
    return true;
}

static bool is_making_progress(struct minimizer *minimizer) {
    const struct situation *situation = &minimizer->situation;
    int64_t n = situation->function->n;
    double gradient = vector_norm(n, situation->now.gradient);
    if (situation->now.value < minimizer->least_value - situation->noise) {
        minimizer->least_value = situation->now.value;
        minimizer->least_gradient = gradient;
        minimizer->idle_steps = 0;
    } else if (gradient < 0.9 * minimizer->least_gradient) {
        minimizer->least_gradient = gradient;
        minimizer->idle_steps = 0;
    }
    return minimizer->idle_steps < patience(minimizer);
}

static void estimate_noise(struct minimizer *minimizer) {
    struct situation *situation = &minimizer->situation;
    const struct iterate *now = &situation->now;
    double size =
        fabs(now->value) + vector_dot_magnitude(situation->function->n, now->x, now->gradient);
    situation->noise = noise_shares[minimizer->doubt] * (size + (minimizer->doubt > 0));
}

bool minimizer_step(struct minimizer *minimizer) {
    struct situation *situation = &minimizer->situation;
    const struct function *f = situation->function;
    if (situation->age >= minimizer->direction->period * f->n)
        situation->age = 0;
    if (minimizer->direction->uses_hessian)
        f->hessian(f->context, situation->now.x, minimizer->matrix.matrix);
    while (minimizer->doubt <= MOST_DOUBT) {
        estimate_noise(minimizer);
        if (!choose_heading(minimizer))
            return false;
        if (follow_heading(minimizer))
            return is_making_progress(minimizer);
        if (situation->age == 0)
            minimizer->doubt++;
        situation->age = 0;
        minimizer->latest_fall = INFINITY;
    }
    return false;
}

success minimizer_leave_saddle(struct minimizer *minimizer, bool *has_moved, struct error *error) {
    const struct situation *situation = &minimizer->situation;
    const struct function *f = situation->function;
    bool is_saddle = false;
    *has_moved = false;
    minimizer->situation.age = 0;
    f->hessian(f->context, situation->now.x, minimizer->matrix.matrix);
    definite_select(&minimizer->matrix, minimizer->held, situation->now.x);
    TRY(saddle_direction(&minimizer->matrix, minimizer->heading.direction, &is_saddle, error));
    if (!is_saddle)
        return OK;
    struct line_request request = request_search(minimizer);
    double enough =
        situation->now.value - 10 * noise_shares[MOST_DOUBT] * (1 + fabs(situation->now.value));
    /* The bounds may allow only one of the two ways. */
    for (int count = 0; count < 24 && !*has_moved; count++) {
        *has_moved = search_try(&request, ldexp(0.5, -count / 2)).value < enough;
        vector_scale(f->n, -1, minimizer->heading.direction);
    }
    if (*has_moved)
        minimizer_start(minimizer, minimizer->trial.x);
    return OK;
}
