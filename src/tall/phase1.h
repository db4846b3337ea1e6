/* What both cycle methods need before their first step: the scaling, the equalities, and a feasible
 * point at which the objective is defined. */
#pragma once

#include "tall/master/master.h"

/* Checkpoints store these numbers. */
enum phase1_stage { PHASE1_IDLE, PHASE1_LEAVING_ROWS, PHASE1_LEAVING_BOUNDS };

/* It must not move once created. */
struct phase1 {
    struct arena arena;
    struct run *run;
    double *scale;
    struct shortlist equalities;
    double *guess; /* scaled, and on the equalities */

    /* Minimizes the largest scaled violation; created when first needed. */
    struct master master;
    bool has_master;
    enum phase1_stage stage;
    int level;        /* of the sample that the guess must meet */
    int64_t rounds;   /* in this stage */
    int64_t attempts; /* at finding a point where the objective is defined */
    double *work;     /* room for two vectors */
};

/* Takes the guess from the run's start, the problem's, or the bounds, unless the run is resumed and
 * phase1_archive will load it. It may conclude the run. The caller frees it, also after a
 * failure. */
success phase1_create(struct phase1 *phase1, struct run *run);
void phase1_free(struct phase1 *phase1);

bool phase1_is_defined(const struct phase1 *phase1);

/* Begins to make the guess feasible for the rows of a sample level, with the objective defined
 * there. `violation` is the most that the guess is known to violate a row by. */
success phase1_begin(struct phase1 *phase1, int level, double violation);

/* Goes on by at most one sweep. The guess is found once the stage is PHASE1_IDLE, unless the run is
 * over. */
success phase1_advance(struct phase1 *phase1);

success phase1_archive(struct archive *archive, struct phase1 *phase1);
