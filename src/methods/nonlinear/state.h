/* What lasts from one local solve to the next, in the user's units. A checkpoint holds it. */
#pragma once

#include "methods/nonlinear/best_point.h"
#include "methods/nonlinear/local.h"

struct nlp_state {
    struct arena arena;
    struct run *run;
    const struct local_method *method;
    struct constraints constraints;
    struct row_pool pool;
    struct best_point best;
    double *origin;      /* the start that the user gave */
    double *x;           /* the latest iterate, from which the next solve starts */
    double *stride;      /* the step that led to it */
    double *multipliers; /* of the nonlinear rows */
    bool is_warm;
    double *anchor;        /* where sweeps start */
    bool anchor_is_inside; /* it meets all linear rows */
    double horizon;        /* an iterate larger than this has run away */
    double objective_size; /* 1, or less if the objective and its slopes were faint at the start */
    int64_t last_step;     /* the count at which a solve that only explores is given up */
    int64_t restarts, escapes, explorations;
};

/* Takes the start, or the saved state. The caller frees the state, also after a failure. */
success nlp_state_create(struct nlp_state *state, struct run *run,
                         const struct local_method *method);
void nlp_state_free(struct nlp_state *state);

/* Saves the state if a checkpoint is due, or the run is over. */
success nlp_state_save(struct nlp_state *state);

/* Makes a point, with its y, the one that the next solve starts from. */
void nlp_state_follow(struct nlp_state *state, const struct scaled_nlp *nlp,
                      const struct nlp_point *point);

/* The next solve starts from x, without multipliers. */
void nlp_state_start_over(struct nlp_state *state, const double *x);

/* Sets y, for a scaled NLP that is not scaled yet. */
void nlp_state_recall_multipliers(const struct nlp_state *state, struct nlp_point *point);

/* The horizon past which no optimum is looked for. */
double nlp_state_last_horizon(const struct nlp_state *state);
