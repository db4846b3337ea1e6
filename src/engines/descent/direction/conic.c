#include "core/vector.h"
#include "engines/descent/direction/direction.h"

/* The model is given up where gamma leaves 1 by this factor: near its pole, or far from its fit. */
static const double gamma_range = 100;

/* Toward |f| = 1 the arcsine's slope grows without limit. */
static const double sine_range = 0.999;

/* One cycle of steps. With s = x - origin and gamma = 1 - horizon's, the model is a quadratic in
 * w = s / gamma. */
struct conic_cycle {
    int64_t n;
    bool is_sine; /* the model is of asin f */
    double *origin, *horizon;
    double *direction; /* in w */
    double square;     /* of the last gradient in w, in the preconditioner's norm */
    double *s, *gradient, *preconditioned;
    struct iterate middle;
};

static void *create(int64_t n, struct arena *arena) {
    struct conic_cycle cycle = {.n = n,
                                .origin = arena_vector(arena, n),
                                .horizon = arena_vector(arena, n),
                                .direction = arena_vector(arena, n),
                                .s = arena_vector(arena, n),
                                .gradient = arena_vector(arena, n),
                                .preconditioned = arena_vector(arena, n),
                                .middle = {arena_vector(arena, n), arena_vector(arena, n), 0}};
    return arena_copy(arena, &cycle, 1, sizeof cycle);
}

static double modelled_value(const struct conic_cycle *cycle, const struct iterate *at) {
    return cycle->is_sine ? asin(at->value) : at->value;
}

/* 1 / F', which turns the function's gradient into that of the modelled one. */
static double gradient_factor(const struct conic_cycle *cycle, const struct iterate *at) {
    return cycle->is_sine ? 1 / sqrt(1 - at->value * at->value) : 1;
}

static double slope_along_s(const struct conic_cycle *cycle, const struct iterate *at) {
    return gradient_factor(cycle, at) * vector_dot(cycle->n, cycle->s, at->gradient);
}

/* Gamma at origin + part * s, from the values and slopes there and at the origin. NaN if no conic
 * has them. */
static double fit_gamma(const struct conic_cycle *cycle, const struct iterate *origin,
                        const struct iterate *at, double part) {
    double fall = modelled_value(cycle, origin) - modelled_value(cycle, at);
    double near = part * slope_along_s(cycle, origin), far = part * slope_along_s(cycle, at);
    return -near / (fall + sqrt(fall * fall - near * far));
}

static bool is_in_range(double gamma) {
    return gamma > 1 / gamma_range && gamma < gamma_range;
}

/* The gradient in w is linear in w, so three points of the cycle's first line give the horizon.
 * Where they fit no conic it stays zero, and the model is a quadratic. */
static void fit_horizon(struct conic_cycle *cycle, const struct situation *situation) {
    const struct function *f = situation->function;
    const struct iterate *origin = &situation->before, *end = &situation->now;
    struct iterate *middle = &cycle->middle;
    if (!(origin->value - end->value > CLEAR_DECREASE * situation->noise))
        return;
    vector_step(cycle->n, origin->x, 0.5, cycle->s, middle->x);
    middle->value = f->evaluate(f->context, middle->x, middle->gradient);
    double at_end = fit_gamma(cycle, origin, end, 1),
           midway = fit_gamma(cycle, origin, middle, 0.5);
    bool is_linear = fabs(2 * midway - 1 - at_end) <= 0.25 * fabs(1 - at_end) + CONIC_FIT;
    double divisor = at_end * at_end * slope_along_s(cycle, end) -
                     midway * midway * slope_along_s(cycle, middle);
    if (!is_in_range(at_end) || !is_linear ||
        !(divisor > -CONIC_DIVISOR * slope_along_s(cycle, origin)))
        return;
    double of_origin = (2 * midway - at_end) * gradient_factor(cycle, origin);
    double of_middle = -2 * midway * midway * gradient_factor(cycle, middle);
    double of_end = at_end * at_end * gradient_factor(cycle, end);
    for (int64_t j = 0; j < cycle->n; j++)
        if (!situation->held[j])
            cycle->horizon[j] = (of_origin * origin->gradient[j] + of_middle * middle->gradient[j] +
                                 of_end * end->gradient[j]) /
                                divisor;
}

/* A step of Fletcher and Reeves in w. False if it hardly descends, which is the paper's restart. */
static bool turn(struct conic_cycle *cycle, const struct situation *situation, double gamma) {
    int64_t n = cycle->n;
    const double *g = situation->now.gradient;
    vector_step(n, g, -vector_dot(n, cycle->s, g), cycle->horizon, cycle->gradient);
    vector_scale(n, gamma * gradient_factor(cycle, &situation->now), cycle->gradient);
    situation_precondition(situation, cycle->gradient, cycle->preconditioned);
    double square = vector_dot(n, cycle->gradient, cycle->preconditioned);
    for (int64_t j = 0; j < n; j++)
        cycle->direction[j] =
            (situation->age > 0 ? square / cycle->square * cycle->direction[j] : 0) -
            cycle->preconditioned[j];
    cycle->square = square;
    return vector_dot(n, cycle->direction, cycle->gradient) < -0.8 * square;
}

static bool conic(void *memory, const struct situation *situation, struct heading *heading) {
    struct conic_cycle *cycle = memory;
    int64_t n = cycle->n;
    if (situation->age == 0) {
        vector_copy(n, situation->now.x, cycle->origin);
        vector_fill(n, 0, cycle->horizon);
    }
    vector_step(n, situation->now.x, -1, cycle->origin, cycle->s);
    if (situation->age == 1)
        fit_horizon(cycle, situation);
    double gamma = 1 - vector_dot(n, cycle->horizon, cycle->s);
    if (!(is_in_range(gamma) && turn(cycle, situation, gamma)))
        return false;
    vector_step(n, cycle->direction, -vector_dot(n, cycle->horizon, cycle->direction), cycle->s,
                heading->direction);
    return true;
}

static bool nonconic(void *memory, const struct situation *situation, struct heading *heading) {
    struct conic_cycle *cycle = memory;
    bool has_arcsine = fabs(situation->now.value) < sine_range;
    if (situation->age == 0)
        cycle->is_sine = has_arcsine;
    return (has_arcsine || !cycle->is_sine) && conic(memory, situation, heading);
}

#define CONIC(title, rule)                                                                         \
    {                                                                                              \
        .name = (title), .create = create, .choose = (rule), .period = 1, .line_search = "cubic",  \
        .flatness = 0.1                                                                            \
    }

const struct direction conic_direction = CONIC("conic", conic);
const struct direction nonconic_direction = CONIC("nonconic", nonconic);
