#include "verify/descent.h"

#include "model/expression/curvature.h"
#include "model/expression/limit.h"

struct signed_sum {
    double value, terms;
};

static void add(struct signed_sum *sum, double term) {
    sum->value += term;
    sum->terms += fabs(term);
}

/* A polynomial along a path: the slopes of its linear and quadratic parts, and its curvature. */
struct parabola {
    struct signed_sum slope, bent_slope, curvature;
};

static struct parabola parabola_along(const struct polynomial *parts, struct ray_path path) {
    struct parabola parabola = {0};
    for (int64_t k = 0; k < parts->linear.count; k++)
        add(&parabola.slope,
            parts->linear.items[k].value * path.ray[parts->linear.items[k].column]);
    for (int64_t k = 0; k < parts->quadratic.count; k++) {
        struct entry entry = parts->quadratic.items[k];
        add(&parabola.bent_slope, path.x[entry.row] * entry.value * path.ray[entry.column]);
        add(&parabola.curvature, path.ray[entry.row] * entry.value * path.ray[entry.column]);
    }
    return parabola;
}

static double slope_noise(struct parabola parabola, double tolerance) {
    return tolerance * parabola.slope.terms + VERIFIED_ROUNDING * parabola.bent_slope.terms;
}

/* Infinite, 0 for any finite limit, or NaN if rounding leaves it open. */
static double parabola_limit(struct parabola parabola, double tolerance) {
    struct signed_sum curvature = parabola.curvature;
    if (!(fabs(curvature.value) <= VERIFIED_ROUNDING * curvature.terms))
        return fabs(curvature.value) > tolerance * curvature.terms ? curvature.value * INFINITY
                                                                   : NAN;
    double value = parabola.slope.value + parabola.bent_slope.value;
    if (fabs(value) > slope_noise(parabola, tolerance))
        return value * INFINITY;
    return parabola.slope.terms + parabola.bent_slope.terms == 0 ? 0 : NAN;
}

success objective_falls_for_ever(const struct objective *objective, struct ray_path path,
                                 bool *falls, struct error *error) {
    double rest = NAN;
    TRY(terms_limit_along(&objective->problem->expression, &objective->parts.rest, path.x, path.ray,
                          &rest, error));
    *falls =
        !objective->problem->callback.value &&
        parabola_limit(parabola_along(&objective->parts, path), path.tolerance) + rest == -INFINITY;
    return OK;
}

static void keep_moving_terms(const struct expression *expression, const double *ray,
                              struct terms *terms) {
    int64_t kept = 0;
    for (int64_t k = 0; k < terms->count; k++) {
        struct term term = terms->items[k];
        bool moves = false;
        for (int64_t i = expression->nodes[term.root].first; i <= term.root; i++)
            moves |= expression->nodes[i].operation == VARIABLE &&
                     ray[expression->nodes[i].variable] != 0;
        if (moves)
            terms->items[kept++] = term;
    }
    terms->count = kept;
}

/* The polynomial part must not start or bend upward. The other terms that move must be convex with
 * a limit below infinity, since a convex function that once rises does so without limit. */
success row_never_rises(const struct problem *problem, const struct nonlinear_row *row, double sign,
                        struct ray_path path, bool *proved) {
    struct error *error = problem->arena.error;
    struct polynomial parts = {0};
    double limit = NAN;
    bool convex = false, ok = polynomial_add(&parts, &row->expression, sign, error);
    keep_moving_terms(&row->expression, path.ray, &parts.rest);
    ok = ok && terms_limit_along(&row->expression, &parts.rest, path.x, path.ray, &limit, error) &&
         terms_prove_convex(&row->expression, &parts.rest, problem->lower, problem->upper, &convex,
                            error);
    struct parabola parabola = parabola_along(&parts, path);
    *proved =
        !row->callback.value && convex && limit < INFINITY &&
        parabola.curvature.value <= VERIFIED_ROUNDING * parabola.curvature.terms &&
        parabola.slope.value + parabola.bent_slope.value <= slope_noise(parabola, path.tolerance);
    polynomial_free(&parts);
    return ok;
}
