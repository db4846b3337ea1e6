/* The constraints that are held at a point: their least-squares multipliers, and the directions
 * that run along them. Directions are in scaled variables, in which each has a size of about 1. */
#pragma once

#include "engines/active_set/qp.h"
#include "methods/nonlinear/scaled_nlp.h"

struct tangent {
    const struct scaled_nlp *nlp;
    double *scale; /* x = scale * the scaled variable */
    /* Of items, as in qp.h. Its vectors past the count span the directions along the members. After
     * a fit, its coordinates are the gradient's. */
    struct working_set set;
    double *norms; /* of the members' scaled normals */
    double *normal;
};

success tangent_create(struct tangent *tangent, const struct scaled_nlp *nlp, struct arena *arena);

/* Sets the scale, and takes as members those tight items that are independent. */
void tangent_span(struct tangent *tangent, const struct nlp_point *point, const enum hold *holds);

/* Sets y to fit the gradient. Members whose multiplier has the wrong sign are dropped. */
void tangent_fit_multipliers(struct tangent *tangent, struct nlp_point *point,
                             const enum hold *holds);

/* Converts an n x n Hessian to the scaled variables. */
void tangent_scale_hessian(const struct tangent *tangent, const double *hessian, double *scaled);

/* Holds the equalities, the rows that y presses, and the bounds that x is on. */
void holds_guess(const struct scaled_nlp *nlp, const struct nlp_point *point, enum hold *holds);
