/* The simplex engine on a MIP or on a presolved copy of it: counts its steps, brings in hidden
 * rows, and drops the added rows that have long been slack. */
#pragma once

#include "engines/simplex/simplex.h"
#include "methods/integer/domain.h"
#include "methods/integer/mip.h"
#include "methods/integer/presolve.h"

struct relaxation {
    struct arena arena;
    struct mip *mip;
    const struct presolve *presolve; /* NULL for the MIP's own program */
    const struct program *program;
    struct simplex *engine;
    struct simplex_outcome outcome; /* of the last solve */
    int64_t steps;
    int64_t *ages, age_capacity; /* of the added rows: for how many looks each has been slack */
    int64_t epoch;               /* changes when rows are dropped */
    struct row_set found;
    double *point; /* of the MIP */
};

enum scrutiny {
    HELD_ROWS,   /* no hidden row is looked at */
    LISTED_ROWS, /* a few rounds of tangents, and the row pool */
    EVERY_ROW,   /* tangents until they are close, and sweeps */
    VERIFIABLY,  /* the same, to within the verifier's tolerance */
};

struct demand {
    enum scrutiny scrutiny;
    double cutoff;
    int64_t step_limit; /* 0 for none */
};

/* The caller frees the relaxation, also after a failure. */
success relaxation_create(struct relaxation *relaxation, struct mip *mip,
                          const struct presolve *presolve);
void relaxation_free(struct relaxation *relaxation);

/* An optimum that reaches the cutoff is reported as cut off. */
success relaxation_solve(struct relaxation *relaxation, struct demand demand);

/* Takes over the bounds of the integer variables. */
void relaxation_follow(struct relaxation *relaxation, const struct domain *domain);

/* Takes over the program's costs, after they or the engine's have changed. */
void relaxation_reset_costs(struct relaxation *relaxation);

success relaxation_add_rows(struct relaxation *relaxation, const struct row_set *rows);

/* Replaces the list by the added rows, in the columns of the MIP. */
success relaxation_list_added_rows(const struct relaxation *relaxation, struct row_set *rows);

/* Ages the added rows that are slack in the current basis. */
void relaxation_age_rows(struct relaxation *relaxation);

/* Makes the added rows of more than `longest` entries as old as can be. */
void relaxation_retire_long_rows(struct relaxation *relaxation, int64_t longest);

/* Drops the added rows of this age or more, if there are at least `fewest`. */
success relaxation_drop_rows(struct relaxation *relaxation, int64_t age, int64_t fewest);

/* A point of the relaxation as one of the MIP, valid until the next call or solve. */
const double *relaxation_expand(struct relaxation *relaxation, const double *x);

static inline bool relaxation_is_solved(const struct relaxation *relaxation) {
    return relaxation->outcome.status == SIMPLEX_OPTIMAL;
}

/* Whether the last solve proved that there is no point below its cutoff. */
static inline bool relaxation_is_closed(const struct relaxation *relaxation) {
    return relaxation->outcome.status == SIMPLEX_INFEASIBLE ||
           relaxation->outcome.status == SIMPLEX_CUT_OFF;
}
