/* What the iterates have shown so far: the best point, and any conclusion. */
#pragma once

#include "engines/ipm/candidate.h"
#include "engines/ipm/step.h"

struct yield {
    double tolerance;
    struct candidate best; /* for an infeasible program, the proof */
    double *ray;
    bool has_ray, is_infeasible;
    double last_error; /* of the last iterate as it stood */
    int64_t polishes;  /* in this attempt */

    struct candidate trial;
    struct products products;
    double *pressed;
};

bool yield_create(struct yield *yield, const struct part *part, double tolerance);

/* Keeps the iterate if it is the best so far. */
void yield_take_point(struct yield *yield, const struct part *part, const struct iterate *iterate);

/* Near an optimum, tries the points on the face that the last step suggests. */
void yield_take_face(struct yield *yield, const struct part *part, const struct iterate *iterate,
                     struct stepper *stepper);

/* Where the last step made the iterate grow beyond the sizes `before`, tries it as a proof. */
void yield_take_proofs(struct yield *yield, const struct part *part, const struct iterate *iterate,
                       const struct primal_dual *direction, struct sizes before);

/* The conclusion that needs no further step, or else WEDGE_FAILED. With `is_last`, any that meets
 * the tolerance. */
wedge_status yield_conclusion(const struct yield *yield, bool is_last);
