#include "methods/sumt/composite.h"

#include "core/vector.h"
#include "engines/descent/definite.h"

/* A pure logarithm rewards slack without end, and can draw the steps off to infinity. So it is
 * levelled off at this many times the size of the limit. */
static const double barrier_reach = 100;

struct row_term {
    double value, multiplier, curvature;
};

static struct row_term quadratic_term(const struct composite *composite, int64_t i) {
    double lower = composite->nlp->row_lower[i], upper = composite->nlp->row_upper[i];
    double margin = fmin(composite->margin, (upper - lower) / 4), row = composite->point->rows[i];
    double r = composite->penalty, estimate = composite->estimates[i];
    double h = row - (lower + margin);
    if (estimate - r * h < 0) {
        h = row - (upper - margin);
        if (estimate - r * h > 0)
            return (struct row_term){-estimate * estimate / (2 * r), 0, 0};
    }
    return (struct row_term){h * (r * h / 2 - estimate), estimate - r * h, r};
}

static struct row_term barrier_term(const struct composite *composite, int64_t i) {
    double row = composite->point->rows[i], mu = composite->barrier;
    double limits[] = {composite->nlp->row_lower[i], composite->nlp->row_upper[i]};
    struct row_term term = {0};
    for (int side = 0; side < 2; side++) {
        double sign = side == 0 ? 1 : -1, slack = sign * (row - limits[side]);
        double reach = barrier_reach * (1 + fabs(limits[side]));
        if (slack >= reach)
            continue;
        term.value += mu * (slack / reach - 1 - log(slack / reach));
        term.multiplier += sign * mu * (1 / slack - 1 / reach);
        term.curvature += mu / (slack * slack);
    }
    return term;
}

double composite_move(struct composite *composite, const double *x) {
    struct scaled_nlp *nlp = composite->nlp;
    struct nlp_point *point = composite->point;
    if (memcmp(x, point->x, (size_t)nlp->n * sizeof *x) != 0) {
        vector_copy(nlp->n, x, point->x);
        nlp_evaluate(nlp, point);
    }
    double value = composite->weight * point->value;
    for (int64_t i = 0; i < nlp->m && isfinite(value); i++) {
        struct row_term term =
            composite->is_barred[i] ? barrier_term(composite, i) : quadratic_term(composite, i);
        value += term.value;
        point->y[i] = term.multiplier;
        composite->curvatures[i] = term.curvature;
    }
    return isfinite(value) ? value : NAN;
}

static double evaluate(void *context, const double *x, double *gradient) {
    struct composite *composite = context;
    const struct nlp_point *point = composite->point;
    double value = composite_move(composite, x);
    nlp_lagrangian_gradient(composite->nlp, point, composite->weight, point->y, gradient);
    return value;
}

static void add_curvatures(const struct composite *composite, double *matrix) {
    const struct scaled_nlp *nlp = composite->nlp;
    for (int64_t i = 0; i < nlp->m; i++)
        add_outer_product(nlp->n, composite->curvatures[i], point_normal(nlp, composite->point, i),
                          matrix);
}

static void hessian(void *context, const double *x, double *matrix) {
    struct composite *composite = context;
    composite_move(composite, x);
    nlp_hessian(composite->nlp, x, composite->weight, composite->point->y, matrix);
    add_curvatures(composite, matrix);
}

void composite_preconditioner(void *context, const double *x, double *matrix) {
    struct composite *composite = context;
    int64_t n = composite->nlp->n;
    composite_move(composite, x);
    double diagonal = fmax(1, vector_largest(composite->nlp->nonlinear_count, composite->point->y));
    vector_fill(n * n, 0, matrix);
    for (int64_t j = 0; j < n; j++)
        matrix[j * n + j] = diagonal;
    add_curvatures(composite, matrix);
}

success composite_create(struct composite *composite, struct scaled_nlp *nlp,
                         struct nlp_point *point, struct arena *arena) {
    *composite =
        (struct composite){.nlp = nlp,
                           .point = point,
                           .function = {nlp->n, DEGREE_OTHER, false, composite, evaluate, hessian},
                           .weight = 1,
                           .estimates = arena_vector(arena, nlp->m),
                           .is_barred = arena_allocate(arena, nlp->m, sizeof(bool)),
                           .curvatures = arena_vector(arena, nlp->m)};
    return arena_ok(arena);
}
