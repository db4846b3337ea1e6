/* The linear program of a step: the problem linearized at a point, within move limits. */
#pragma once

#include "engines/active_set/qp.h"
#include "methods/nonlinear/filter.h"

struct linear_step {
    const struct scaled_nlp *nlp;
    double *move_limits; /* by variable */

    double *x; /* the step's end */
    struct predicted_reduction predicted;
    enum hold *holds;
    /* If the linearized rows cannot be met, the step minimizes their violation, and has these
     * multipliers. */
    bool meets_rows;
    double *y;

    uint8_t *basis; /* of the last program, from which the next one starts */
    bool has_basis;
};

success linear_step_create(struct linear_step *step, const struct scaled_nlp *nlp,
                           struct arena *arena);

/* The step is not found if the simplex method fails or is stopped. */
success linear_step_find(struct linear_step *step, const struct nlp_point *point, bool *is_found);
