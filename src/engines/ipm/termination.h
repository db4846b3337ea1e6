/* What the iterates have shown so far: the best point, and any conclusion. */
#pragma once

#include "engines/ipm/candidate.h"
#include "engines/ipm/step.h"

struct termination {
    double tolerance;
    struct ipm_candidate best; /* for an infeasible program, the proof */
    double *ray;
    bool has_ray, is_infeasible;
    double last_error; /* of the last iterate as it stood */
    int64_t polishes;  /* in this attempt */

    struct ipm_candidate trial;
    struct products products;
    double *pressed;
};

success termination_create(struct termination *termination, const struct ipm_part *part,
                           double tolerance);

/* Keeps the iterate if it is the best so far. */
void termination_take_point(struct termination *termination, const struct ipm_part *part,
                            const struct ipm_iterate *iterate);

/* Near an optimum, tries the points on the face that the last step suggests. */
void termination_take_face(struct termination *termination, const struct ipm_part *part,
                           const struct ipm_iterate *iterate, struct stepper *stepper);

/* Where the last step made the iterate grow beyond the sizes `before`, tries it as a proof. */
void termination_take_certificates(struct termination *termination, const struct ipm_part *part,
                                   const struct ipm_iterate *iterate,
                                   const struct primal_dual *direction, struct sizes before);

/* The conclusion that needs no further step, or else WEDGE_FAILED. With `is_last`, any that meets
 * the tolerance. */
wedge_status termination_conclusion(const struct termination *termination, bool is_last);
