/* The objective plus a term for each row, as one plain function (Iqbal, 7.34). The bounds have no
 * term: the minimizer keeps to them. */
#pragma once

#include "engines/descent/function.h"
#include "methods/nonlinear/scaled_nlp.h"

struct composite {
    struct scaled_nlp *nlp;
    struct nlp_point *point; /* the last one evaluated; its y is minus the slope of each term */
    struct function function;

    /* What a method sets. */
    double weight;     /* of the objective */
    double penalty;    /* r: a row that is h beyond a limit adds r h^2 / 2 - estimate * h */
    double *estimates; /* of the multipliers */
    double margin;     /* by which the limits of inequalities are drawn in for that term */
    bool *is_barred;   /* such a row instead adds -barrier * log(slack) for each limit */
    double barrier;

    double *curvatures; /* of each term, at `point` */
};

/* The caller sets the penalty. It evaluates into `point`, and must not be moved. */
success composite_create(struct composite *composite, struct scaled_nlp *nlp,
                         struct nlp_point *point, struct arena *arena);

/* Brings the point, its y and the curvatures to x. Returns the value, or NaN. */
double composite_move(struct composite *composite, const double *x);

/* J' diag(curvatures) J, the part of the Hessian that grows with the penalty and that first
 * derivatives give, plus a multiple of the identity for the rest. `context` is the composite. */
void composite_preconditioner(void *context, const double *x, double *matrix);
