/* Models of the Hessian of the Lagrangian, as --hessian chooses them. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"

struct hessian {
    struct scaled_nlp *nlp;
    bool is_exact; /* it may then be indefinite; damped BFGS keeps it positive definite */
    double *matrix;
    double weight; /* of the objective in the Lagrangian */
    int64_t updates;
    double *work; /* room for three vectors */
};

/* The values of --hessian; NULL past the last. */
const char *hessian_name(int64_t index);

success hessian_create(struct hessian *hessian, struct scaled_nlp *nlp, struct arena *arena);

/* Starts afresh at a point with its y, for the Lagrangian weight * f - y'c. */
void hessian_reset(struct hessian *hessian, const struct nlp_point *point, double weight);

/* Follows a step; `to` holds the new multipliers. */
void hessian_update(struct hessian *hessian, const struct nlp_point *from,
                    const struct nlp_point *to);
