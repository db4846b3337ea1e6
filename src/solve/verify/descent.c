#include "solve/verify/descent.h"

#include "model/expression/limit.h"

/* A curvature this small against its own terms is their rounding. */
static const double flat = 1e-13;

struct sum {
    double value, terms;
};

static void add(struct sum *sum, double term) {
    sum->value += term;
    sum->terms += fabs(term);
}

/* The limit of the polynomial part: infinite, 0 for any finite one, or NaN if rounding leaves it
 * open. */
static double polynomial_limit(const struct polynomial *parts, const double *x, const double *ray,
                               double tolerance) {
    struct sum slope = {0}, bent_slope = {0}, curvature = {0};
    for (int64_t k = 0; k < parts->linear.count; k++)
        add(&slope, parts->linear.items[k].value * ray[parts->linear.items[k].column]);
    for (int64_t k = 0; k < parts->quadratic.count; k++) {
        struct entry entry = parts->quadratic.items[k];
        add(&bent_slope, x[entry.row] * entry.value * ray[entry.column]);
        add(&curvature, ray[entry.row] * entry.value * ray[entry.column]);
    }
    if (!(fabs(curvature.value) <= flat * curvature.terms))
        return fabs(curvature.value) > tolerance * curvature.terms ? curvature.value * INFINITY
                                                                   : NAN;
    double value = slope.value + bent_slope.value;
    if (fabs(value) > tolerance * slope.terms + flat * bent_slope.terms)
        return value * INFINITY;
    return slope.terms + bent_slope.terms == 0 ? 0 : NAN;
}

bool objective_falls_for_ever(const struct objective *objective, const double *x, const double *ray,
                              double tolerance, bool *falls, struct error *error) {
    double rest = NAN;
    TRY(terms_limit_along(&objective->problem->expression, &objective->parts.rest, x, ray, &rest,
                          error));
    *falls = !objective->problem->callback.value &&
             polynomial_limit(&objective->parts, x, ray, tolerance) + rest == -INFINITY;
    return true;
}
