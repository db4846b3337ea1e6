/* Farkas certificates of infeasibility, and rays, which are tested on the unscaled problem. */
#pragma once

#include "engines/simplex/tableau.h"

struct certificate {
    struct tableau *tableau;
    double *certificate, *ray; /* unscaled, as simplex_certificate gives them */
    double *prices;            /* by row */
    double *terms;             /* by variable */
};

success certificate_create(struct certificate *certificate, struct tableau *tableau,
                           struct arena *arena);

/* Each builds a certificate, and says whether it holds: of infeasibility from the computed row of a
 * variable with that violation, or from the costs of the primal first phase; and a ray from the
 * computed column. */
bool certificate_from_row(struct certificate *certificate, int32_t place, double violation);
bool certificate_from_violations(struct certificate *certificate);
bool certificate_from_column(struct certificate *certificate, int32_t entering, double direction);
