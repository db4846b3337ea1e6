#include "methods/nonlinear/residuals.h"

#include "core/vector.h"

/* Multipliers that diverge must not hide a residual, so their terms count up to this many times
 * the objective's gradient. */
static const double most_terms = 1e3;

/* A variable is far out when it is this many times the objective's size. */
static const double far_out = 1e4;

enum yardstick { FOR_VERIFIER, FOR_AIM };

struct column {
    double sum, terms; /* of J'y and of |J|'|y| */
};

static struct column combine_column(const struct scaled_nlp *nlp, const struct nlp_point *point,
                                    int64_t j) {
    struct column column = {0};
    for (int64_t i = 0; i < nlp->m; i++) {
        if (point->y[i] == 0)
            continue;
        double term = point->y[i] * point->jacobian[i * nlp->n + j];
        column.sum += term;
        column.terms += fabs(term);
    }
    return column;
}

static double distance_to_bound(const struct scaled_nlp *nlp, const double *x, int64_t j,
                                double multiplier) {
    return fabs(x[j] - (multiplier > 0 ? nlp->lower[j] : nlp->upper[j]));
}

/* Positive where the limit that y presses is violated. */
static double shortfall(const struct scaled_nlp *nlp, const struct nlp_point *point, int64_t i) {
    return point->y[i] > 0 ? nlp->row_lower[i] - point->rows[i]
                           : point->rows[i] - nlp->row_upper[i];
}

static double primal_of_rows(const struct scaled_nlp *nlp, const struct nlp_point *point,
                             int64_t first) {
    double primal = 0;
    for (int64_t i = first; i < nlp->m; i++)
        primal = worst(primal, fabs(nlp_excess(nlp, i, point->rows[i])) / point->sizes[i]);
    return primal;
}

double residuals_primal(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    double primal = 0;
    for (int64_t j = 0; j < nlp->n; j++) {
        double x = point->x[j];
        primal = worst(primal, fmax(nlp->lower[j] - x, x - nlp->upper[j]) / (1 + fabs(x)));
    }
    return worst(primal, primal_of_rows(nlp, point, 0));
}

bool residuals_meet_linear_rows(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    return primal_of_rows(nlp, point, nlp->nonlinear_count) <= nlp->run->blocking_tolerance;
}

static double value_unit(const struct scaled_nlp *nlp, enum yardstick yardstick) {
    return nlp->objective_scale * (yardstick == FOR_AIM ? nlp->objective_size : 1);
}

double residuals_slope_unit(const struct scaled_nlp *nlp, const struct nlp_point *point,
                            int64_t j) {
    double unit = value_unit(nlp, FOR_AIM);
    return fmin(unit, far_out * (unit + fabs(point->value)) / fmax(1, fabs(point->x[j])));
}

/* The largest of the three residuals. `z` may be NULL. */
static double measure(const struct scaled_nlp *nlp, const struct nlp_point *point,
                      enum yardstick yardstick, double *z) {
    double dual = 0, complementarity = 0;
    double unit = value_unit(nlp, yardstick), size = unit + fabs(point->value);
    double cap = most_terms * (unit + vector_largest(nlp->n, point->gradient));
    for (int64_t j = 0; j < nlp->n; j++) {
        struct column column = combine_column(nlp, point, j);
        double remainder = point->gradient[j] - column.sum;
        double terms = fabs(point->gradient[j]) + fmin(column.terms, cap);
        double slope_unit = yardstick == FOR_AIM ? residuals_slope_unit(nlp, point, j) : unit;
        double distance = distance_to_bound(nlp, point->x, j, remainder);
        bool presses =
            distance <= fmin(NEAR_LIMIT * (1 + fabs(point->x[j])), size / (unit + terms));
        if (presses)
            complementarity += fabs(remainder) * distance / size;
        else
            dual = worst(dual, fabs(remainder) / (slope_unit + terms));
        if (z)
            z[j] = presses ? remainder : 0;
    }
    for (int64_t i = 0; i < nlp->m; i++)
        if (point->y[i] != 0)
            complementarity += fabs(point->y[i] * shortfall(nlp, point, i)) / size;
    return worst(residuals_primal(nlp, point), worst(dual, complementarity));
}

void residuals_bound_multipliers(const struct scaled_nlp *nlp, const struct nlp_point *point,
                                 double *z) {
    measure(nlp, point, FOR_VERIFIER, z);
}

double residuals_largest(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    return measure(nlp, point, FOR_VERIFIER, NULL);
}

double residuals_for_aim(const struct scaled_nlp *nlp, const struct nlp_point *point) {
    return measure(nlp, point, FOR_AIM, NULL);
}

double residuals_of_violation(const struct scaled_nlp *nlp, const struct nlp_point *point,
                              double *z) {
    double excess = 0, slack = 0, largest = 0;
    for (int64_t i = 0; i < nlp->m; i++) {
        double term = point->y[i] == 0 ? 0 : fabs(point->y[i]) * shortfall(nlp, point, i);
        excess += fmax(term, 0);
        slack += fmax(-term, 0);
    }
    for (int64_t j = 0; j < nlp->n; j++) {
        struct column column = combine_column(nlp, point, j);
        double remainder = -column.sum, size = excess / (1 + fabs(point->x[j]));
        double distance = distance_to_bound(nlp, point->x, j, remainder);
        bool presses = distance <= NEAR_LIMIT * (1 + fabs(point->x[j]));
        if (presses)
            slack += fabs(remainder) * distance;
        else
            largest = worst(largest, fabs(remainder) / (size + CANCELLING * column.terms));
        if (z)
            z[j] = presses ? remainder : 0;
    }
    return excess > 0 ? worst(largest, slack / excess) : INFINITY;
}
