/* Certificates of infeasibility and rays, which are tested on the unscaled problem. */
#pragma once

#include "engines/simplex/tableau.h"

struct proof {
    struct tableau *tableau;
    double *certificate, *ray; /* unscaled, as engine_certificate gives them */
    double *prices;            /* by row */
    double *terms;             /* by variable */
};

bool proof_create(struct proof *proof, struct tableau *tableau, struct pool *pool);

/* Each builds a certificate, and says whether it holds: of infeasibility from the computed row of a
 * variable with that violation, or from the costs of the primal first phase; and a ray from the
 * computed column. */
bool proof_from_row(struct proof *proof, int32_t place, double violation);
bool proof_from_violations(struct proof *proof);
bool proof_from_column(struct proof *proof, int32_t entering, double direction);
