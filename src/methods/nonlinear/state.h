/* What lasts from one local solve to the next, in the user's units. A checkpoint holds it. */
#pragma once

#include "methods/nonlinear/best_point.h"
#include "methods/nonlinear/local.h"

struct course {
    struct pool pool;
    struct run *run;
    const struct local_method *method;
    struct constraints constraints;
    struct roster roster;
    struct record record;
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

/* Takes the start, or the saved state. The caller frees the course, also after a failure. */
bool course_create(struct course *course, struct run *run, const struct local_method *method);
void course_free(struct course *course);

/* Saves the course if a checkpoint is due, or the run is over. */
bool course_save(struct course *course);

/* Makes a point, with its y, the one that the next solve starts from. */
void course_follow(struct course *course, const struct view *view, const struct point *point);

/* The next solve starts from x, without multipliers. */
void course_start_over(struct course *course, const double *x);

/* Sets y, for a view that is not scaled yet. */
void course_recall_multipliers(const struct course *course, struct point *point);

/* The horizon past which no optimum is looked for. */
double course_last_horizon(const struct course *course);
