/* Poses a scaled NLP's constraints, linearized at a point, as those of a quadratic program. Its
 * step is in scaled variables: x moves by scale * step. */
#pragma once

#include "engines/active_set/qp.h"
#include "methods/nonlinear/scaled_nlp.h"

/* Sets the normals, and the gradient to `weight` times the objective's. */
void linearize_slopes(struct qp *program, const struct scaled_nlp *nlp,
                      const struct nlp_point *point, const double *scale, double weight);

/* Sets the limits for rows that have these values at a step of zero. No scaled variable may move
 * further than `radius`. */
void linearize_limits(struct qp *program, const struct scaled_nlp *nlp, const double *x,
                      const double *rows, const double *scale, double radius);

/* Evaluates the end of the program's step. A variable that is held at a bound lands on it. */
bool linearize_evaluate_step(const struct qp *program, struct scaled_nlp *nlp, const double *x,
                             const double *scale, struct nlp_point *end);
