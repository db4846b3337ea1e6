/* A smooth problem as a nonlinear method sees it, dense and on rank 0:
 *
 *     minimize f(x) subject to row_lower <= c(x) <= row_upper, lower <= x <= upper
 *
 * The rows are the nonlinear ones, then the listed linear ones. f and each row are scaled by a
 * power of two, and the variables are not. A missing limit is infinite. The Lagrangian is f - y'c,
 * so at an optimum grad f = J'y + z, with y and z positive on lower limits. */
#pragma once

#include "model/constraints.h"
#include "tall/row_pool.h"

struct scaled_nlp {
    struct arena arena;
    struct run *run;
    struct constraints *constraints;
    const struct row_pool *pool;
    int64_t n, m, nonlinear_count;
    const double *lower, *upper;
    double *row_lower, *row_upper;
    double objective_scale, *row_scale;
    double objective_size; /* the state's */
    double *weights;       /* room for one a nonlinear row */
};

struct nlp_point {
    double *x;
    double value, *gradient;
    double *rows, *jacobian; /* c(x), and its m x n derivative */
    double *sizes;           /* what each row's violation is measured against */
    double *y;               /* the method's own; nlp_evaluate leaves it alone */
};

/* With no scaling. The caller frees the scaled NLP, also after a failure. */
success nlp_create(struct scaled_nlp *nlp, struct run *run, struct constraints *constraints,
                   const struct row_pool *pool);
void nlp_free(struct scaled_nlp *nlp);

/* Scales an unscaled scaled NLP by the gradients at a point, and converts the point. */
void nlp_scale(struct scaled_nlp *nlp, struct nlp_point *point);

success point_create(struct nlp_point *point, const struct scaled_nlp *nlp, struct arena *arena);
void point_copy(const struct scaled_nlp *nlp, const struct nlp_point *from, struct nlp_point *to);

static inline const double *point_normal(const struct scaled_nlp *nlp,
                                         const struct nlp_point *point, int64_t row) {
    return point->jacobian + row * nlp->n;
}

/* Fills in a point from its x. False, with a value of NaN, where anything is not defined. */
bool nlp_evaluate(struct scaled_nlp *nlp, struct nlp_point *point);

/* Stores the n x n Hessian of weight * f - y'c, with zero for any entry that is not finite. */
void nlp_hessian(struct scaled_nlp *nlp, const double *x, double weight, const double *y,
                 double *hessian);

/* Stores the gradient of weight * f - y'c. */
void nlp_lagrangian_gradient(const struct scaled_nlp *nlp, const struct nlp_point *point,
                             double weight, const double *y, double *gradient);

/* How far a value lies above a row's upper limit; negative below its lower limit; else zero. */
static inline double nlp_excess(const struct scaled_nlp *nlp, int64_t row, double value) {
    return value - fmin(fmax(value, nlp->row_lower[row]), nlp->row_upper[row]);
}

/* Moves each row's value within its limits. */
void nlp_clamp_rows(const struct scaled_nlp *nlp, const double *rows, double *clamped);

/* The sum of the rows' violations. */
double nlp_violation(const struct scaled_nlp *nlp, const double *rows);
