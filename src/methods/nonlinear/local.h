/* One local solve: what the driver hands a method, and how the method reports its steps.
 *
 *     while (local_goes_on(local)) {
 *         ... move local->point and set its y, or set local->ending ...
 *         TRY(local_step(local, "kind"));
 *     }
 */
#pragma once

#include "methods/nonlinear/residuals.h"

enum local_ending {
    LOCAL_UNFINISHED, /* also when the run is over */
    /* A method sets one of these three. The driver checks the point and its y for itself. */
    LOCAL_OPTIMUM,
    LOCAL_INFEASIBLE, /* y shows the violation stationary: see residuals_of_violation */
    LOCAL_STALLED,
    /* local_step sets these two. */
    LOCAL_FAR,    /* the steps are running away */
    LOCAL_BLOCKED /* the step left a row that is not listed, and is taken back */
};

struct local {
    struct scaled_nlp *nlp;
    struct nlp_point *point; /* at first evaluated, defined and within the bounds */
    bool is_warm;            /* the first y comes from an earlier solve; else it is zero */
    int64_t escapes;         /* how many stationary points have been left before this solve */
    double tolerance;        /* the residual to aim for, which is below the verifier's */
    enum local_ending ending;
    const void *context;     /* the method's */
    struct nlp_state *state; /* the driver's */
};

/* False once there is an ending, or a limit has ended the run. */
bool local_goes_on(struct local *local);

/* Whether the point and its y meet the tolerance; if so, the ending is LOCAL_OPTIMUM. */
bool local_is_solved(struct local *local);

/* Counts, traces and keeps a step that ended at the evaluated `point`. It may set an ending. */
success local_step(struct local *local, const char *kind);

/* Whether the objective is so low that it is taken to have no minimum. */
static inline bool local_has_plunged(const struct local *local) {
    return local->point->value < PLUNGED;
}

struct local_method {
    /* False on an error. It is called again whenever the list or the start changes. */
    success (*solve)(struct local *local);
    const void *context; /* for `solve`; may be NULL */
    /* A row that the method has met stays met. The driver then never moves the point across a row,
     * and sweeps each step from the first point that meets all linear rows. */
    bool keeps_rows;
    /* A small problem that is not convex is solved from a few more starts, for a lower optimum. */
    bool explores;
};
