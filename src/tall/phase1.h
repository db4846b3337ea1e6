/* What both cycle methods need before their first step: the scaling, the equalities, and a feasible
 * point at which the objective is defined. */
#pragma once

#include "tall/master/master.h"

/* Checkpoints store these numbers. */
enum start_stage { START_IDLE, START_LEAVING_ROWS, START_LEAVING_BOUNDS };

/* It must not move once created. */
struct start {
    struct pool pool;
    struct run *run;
    double *scale;
    struct list equalities;
    double *guess; /* scaled, and on the equalities */

    /* Minimizes the largest scaled violation; created when first needed. */
    struct search search;
    bool has_search;
    enum start_stage stage;
    int level;        /* of the sample that the guess must meet */
    int64_t rounds;   /* in this stage */
    int64_t attempts; /* at finding a point where the objective is defined */
    double *work;     /* room for two vectors */
};

/* Takes the guess from the run's start, the problem's, or the bounds, unless the run is resumed and
 * start_archive will load it. It may conclude the run. The
 * caller frees the start, also after a failure. */
bool start_create(struct start *start, struct run *run);
void start_free(struct start *start);

bool start_is_defined(const struct start *start);

/* Begins to make the guess feasible for the rows of a sample level, with the objective defined
 * there. `violation` is the most that the guess is known to violate a row by. */
bool start_begin(struct start *start, int level, double violation);

/* Goes on by at most one sweep. The guess is found once the stage is START_IDLE, unless the run is
 * over. */
bool start_advance(struct start *start);

bool start_archive(struct archive *archive, struct start *start);
