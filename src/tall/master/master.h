/* The master problem of the cycle: minimize over the shortlist. Its solution is the target of the
 * next sweep, which starts from a feasible anchor. Phase 1 has a master problem of its own. */
#pragma once

#include "model/archive.h"
#include "tall/master/minimize.h"
#include "tall/row_generation.h"

/* The rows within a radius of the last target that was swept toward over all rows. */
struct near_set {
    double *center, radius; /* 0 while there are none */
    bool is_marked;         /* on the ranks, which after a resume it is not */
};

/* It must not move once created. */
struct master {
    struct arena arena;
    struct run *run;
    struct shortlist list;
    struct master_objective objective;
    double *anchor;
    struct master_solution solution;
    struct near_set near;
    double gradient_floor;
    int64_t sweeps; /* over all rows */
    double *work;   /* room for three vectors */
};

struct sweep_plan {
    struct subset subset;
    bool check_anchor;
    bool to_point; /* go toward the solution's point even if it has a ray */
};

/* Fails, saying why, on a problem that the loop cannot take. */
success master_takes(const struct problem_class *problem_class, const char *method,
                     struct error *error);

/* Lists the equalities and the bounds, and all rows if they are few. The caller frees the master,
 * also after a failure. */
success master_create(struct master *master, struct run *run, const struct shortlist *equalities,
                      bool has_margin);
void master_free(struct master *master);

/* Saves or loads all that lasts from one sweep to the next. */
success master_archive(struct archive *archive, struct master *master);

/* The most sweeps to spend on one subset of the rows. */
int master_patience(const struct master *master);

/* Sets the solution, which where there are near rows meets those too. The anchor must be feasible
 * for the shortlist. */
success master_solve(struct master *master);

/* The ratio test from the anchor toward the solution. The caller counts a sweep over all rows. */
success master_sweep(struct master *master, struct sweep_plan plan, struct sweep_outcome *outcome);

/* Adds the blockers to the shortlist. The rows that are slackest at the solution make room. */
success master_add_blockers(struct master *master, const struct sweep_outcome *outcome);

/* The point that lies `fraction` of the outcome's step from the anchor. */
void master_point_along(const struct master *master, const struct sweep_outcome *outcome,
                        double fraction, double *point);
