/* What could be claimed, measured on the user's own data. */
#pragma once

#include "engines/ipm/part.h"

struct ipm_candidate {
    double *values; /* [x; y] */
    double *z;
    double objective;
    double violation; /* of the rows */
    double error;     /* the largest of all residuals of an optimum */
};

/* Room for the products by which a candidate or a certificate is measured. */
struct products {
    double *values, *terms, *work;
};

success candidate_create(struct ipm_candidate *candidate, const struct ipm_part *part);
success products_create(struct products *products, const struct ipm_part *part);

/* Moves x within its bounds, drops the multipliers of the wrong sign, chooses z, and measures. A
 * variable gets a z only where `pressed` is not zero, or if that is NULL, wherever the limit is not
 * remote. */
void candidate_measure(struct ipm_candidate *candidate, const struct ipm_part *part,
                       const double *pressed, struct products *products);
