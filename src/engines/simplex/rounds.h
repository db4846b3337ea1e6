/* The rounds of one solve: which method runs when, until a conclusion holds for the scaled LP
 * itself. */
#pragma once

#include "engines/simplex/dual.h"
#include "engines/simplex/primal.h"

/* What has happened to the basis since it was last optimal. */
enum last_change {
    HISTORY_NONE,       /* it is the first basis */
    HISTORY_NEW_LIMITS, /* it is probably dual feasible */
    HISTORY_NEW_COSTS   /* it is probably primal feasible */
};

/* Must stay where it was created, since its parts point to each other. */
struct rounds {
    struct arena arena;
    struct tableau *tableau;
    struct iteration_budget budget;
    struct certificate certificate;
    struct dual_simplex dual;
    struct primal_simplex primal;
};

/* The caller frees it, also after a failure. */
success rounds_create(struct rounds *rounds, struct tableau *tableau);
void rounds_free(struct rounds *rounds);

/* Leaves the tableau with the scaled LP's costs and bounds, and with its factors and both
 * solutions. */
success rounds_run(struct rounds *rounds, const struct simplex_request *request,
                   enum last_change history, enum simplex_status *status);
