/* The shortlist loop: aim at the optimum over the list, sweep toward it from a feasible anchor, and
 * list the rows that block. The same loop optimizes and searches for a start. */
#pragma once

#include "model/archive.h"
#include "tall/master/minimize.h"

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
    bool to_point; /* go toward the target's point even if it has a ray */
};

struct sweep_outcome {
    bool is_blocked;
    bool is_exhaustive; /* every row that the target point violates is now listed */
    double step;        /* how far toward the target the anchor can go */
    double anchor_violation, target_violation;
};

/* Fails, saying why, on a problem that the loop cannot take. */
bool master_takes(const struct problem_class *problem_class, struct error *error);

/* The most blockers that one sweep may ask for. */
int64_t most_blockers(int64_t columns);

/* Lists the equalities and the bounds, and all rows if they are few. The caller frees the search,
 * also after a failure. */
bool master_create(struct master *master, struct run *run, const struct shortlist *equalities,
                   bool has_margin);
void master_free(struct master *master);

/* Saves or loads all that lasts from one sweep to the next. */
bool master_archive(struct archive *archive, struct master *master);

/* The first level of sampling to solve at; 0 for none. */
int first_sample_level(const struct run *run);
int next_sample_level(int level);

/* The most sweeps to spend on one subset of the rows. */
int master_patience(const struct master *master);

/* Sets the target, which where there are near rows meets those too. The anchor must be feasible for
 * the list. */
bool master_solve(struct master *master);

/* Sets the sweep's near radius from a sample, so that it is known before the sweep that marks the
 * rows; leaves it alone if too many would be near. */
bool choose_near_radius(struct run *run, struct sweep *sweep, const double *target);

/* Sweeps toward the target and lists the blockers. The caller counts a sweep over all rows. */
bool master_sweep(struct master *master, struct sweep_plan plan, struct sweep_outcome *outcome);

/* The point that lies `fraction` of the outcome's step from the anchor. */
void master_point_along(const struct master *master, const struct sweep_outcome *outcome,
                        double fraction, double *point);
