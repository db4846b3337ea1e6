/* Follows the central path to an optimum, or to a proof that there is none. */
#pragma once

#include "engines/ipm/termination.h"

enum attempt { ATTEMPT_PLAIN, ATTEMPT_HOMOGENEOUS, ATTEMPT_FEASIBILITY, ATTEMPT_COUNT };

/* How the present attempt is going. */
struct path_stage {
    enum attempt attempt;
    int64_t steps;
    double least_mu;
    double shrinkage;                      /* the product of those of its steps */
    double marked_shrinkage, marked_error; /* when each last halved */
    int64_t steps_since_shrinkage, steps_since_error;
};

struct central_path {
    struct ipm_part *part;
    const double *guess; /* of x; may be NULL */
    struct path_stage stage;
    struct ipm_iterate iterate;
    struct stepper stepper;
    struct termination termination;
    wedge_status status;
};

/* For the leading part only; each may be NULL. An error that one leaves ends the path. */
struct watcher {
    bool (*may_step)(void *user, struct central_path *path); /* false stops the path */
    void (*has_stepped)(void *user, const struct central_path *path);
    void *user;
};

/* Collective, as all below. Scales the part. */
success central_path_create(struct central_path *path, struct ipm_part *part, double tolerance);

/* Begins an attempt from a cold start, or the first after it that can begin. */
void central_path_begin(struct central_path *path, enum attempt attempt);

/* Goes on from the iterate, and leaves a status. */
success central_path_follow(struct central_path *path, const struct watcher *watcher);
