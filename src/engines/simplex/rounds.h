/* The rounds of one solve: which method runs when, until a conclusion holds for the form itself. */
#pragma once

#include "engines/simplex/dual.h"
#include "engines/simplex/primal.h"

/* What has happened to the basis since it was last optimal. */
enum history {
    HISTORY_NONE,       /* it is the first basis */
    HISTORY_NEW_LIMITS, /* it is probably dual feasible */
    HISTORY_NEW_COSTS   /* it is probably primal feasible */
};

/* Must stay where it was created, since its parts point to each other. */
struct rounds {
    struct pool pool;
    struct tableau *tableau;
    struct pace pace;
    struct proof proof;
    struct dual dual;
    struct primal primal;
};

/* The caller frees it, also after a failure. */
bool rounds_create(struct rounds *rounds, struct tableau *tableau);
void rounds_free(struct rounds *rounds);

/* Leaves the tableau with the form's costs and bounds, and with its factors and both solutions. */
bool rounds_run(struct rounds *rounds, const struct engine_request *request, enum history history,
                enum engine_status *status);
