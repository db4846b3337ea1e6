/* The objective as a function to minimize: a maximized one is negated. */
#pragma once

#include "model/expression/derivatives.h"
#include "model/expression/polynomial.h"
#include "model/problem.h"

struct objective {
    struct arena arena;
    const struct problem *problem;
    double sign;
    struct polynomial parts;
    struct tape tape;
    double *work; /* 3n */
    int64_t evaluations;
};

/* With `expand`, the expression's terms of degree two or less join c and Q, so that a linear or
 * quadratic objective is recognized however it was written. Without, it stays as the user wrote it.
 * The caller frees the objective, also after a failure. */
success objective_create(struct objective *objective, const struct problem *problem, bool expand,
                         struct error *error);
void objective_free(struct objective *objective);

/* 1, 2 or DEGREE_OTHER. */
int objective_degree(const struct objective *objective);

/* NaN wherever the value or the gradient is not finite. */
double objective_evaluate(struct objective *objective, const double *x, double *gradient);

/* Dense, n x n. Entries may be infinite or NaN at the edge of the domain. */
void objective_hessian(struct objective *objective, const double *x, double *hessian);
