/* Newton's equations [Q + D A'; A -E] u = b. They are factored with a regularization, which makes
 * them quasi-definite whatever the rank of A, and refinement takes its effect out again. */
#pragma once

#include "engines/ipm/iterate.h"

enum { MOST_REFINEMENTS = 8 };

struct equations {
    double *diagonal; /* [D; E], for the caller to set; infinite for an unknown that is 0 */
    double *allowed;  /* the error that each equation may keep, for the caller to set */
    double *unknowns; /* b before a solve, and u after it */
    bool with_pivoting;
    bool was_inaccurate; /* some solve since the last factorization left a large error */

    double *residual;
    double *corrections[MOST_REFINEMENTS], *images[MOST_REFINEMENTS];
};

success equations_create(struct equations *equations, const struct ipm_part *part);

/* False if no regularization gave a usable factor. */
bool equations_factor(struct equations *equations, const struct ipm_part *part, struct sizes sizes);

/* Allows errors of `primal` in the rows and `dual` in stationarity, in the part's units. */
void equations_allow(struct equations *equations, const struct ipm_part *part, double primal,
                     double dual);

void equations_solve(struct equations *equations, const struct ipm_part *part);
