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

struct view {
    struct pool pool;
    struct run *run;
    struct constraints *constraints;
    const struct roster *roster;
    int64_t n, m, nonlinear_count;
    const double *lower, *upper;
    double *row_lower, *row_upper;
    double objective_scale, *row_scale;
    double objective_size; /* the course's */
    double *weights;       /* room for one a nonlinear row */
};

struct point {
    double *x;
    double value, *gradient;
    double *rows, *jacobian; /* c(x), and its m x n derivative */
    double *sizes;           /* what each row's violation is measured against */
    double *y;               /* the method's own; view_evaluate leaves it alone */
};

/* With no scaling. The caller frees the view, also after a failure. */
bool view_create(struct view *view, struct run *run, struct constraints *constraints,
                 const struct roster *roster);
void view_free(struct view *view);

/* Scales an unscaled view by the gradients at a point, and converts the point. */
void view_scale(struct view *view, struct point *point);

bool point_create(struct point *point, const struct view *view, struct pool *pool);
void point_copy(const struct view *view, const struct point *from, struct point *to);

static inline const double *point_normal(const struct view *view, const struct point *point,
                                         int64_t row) {
    return point->jacobian + row * view->n;
}

/* Fills in a point from its x. False, with a value of NaN, where anything is not defined. */
bool view_evaluate(struct view *view, struct point *point);

/* Stores the n x n Hessian of weight * f - y'c, with zero for any entry that is not finite. */
void view_hessian(struct view *view, const double *x, double weight, const double *y,
                  double *hessian);

/* Stores the gradient of weight * f - y'c. */
void view_lagrangian_gradient(const struct view *view, const struct point *point, double weight,
                              const double *y, double *gradient);

/* How far a value lies above a row's upper limit; negative below its lower limit; else zero. */
static inline double view_excess(const struct view *view, int64_t row, double value) {
    return value - fmin(fmax(value, view->row_lower[row]), view->row_upper[row]);
}

/* Moves each row's value within its limits. */
void view_clamp_rows(const struct view *view, const double *rows, double *clamped);

/* The sum of the rows' violations. */
double view_violation(const struct view *view, const double *rows);
