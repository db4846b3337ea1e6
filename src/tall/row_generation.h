/* Row generation: solve over the few rows that rank 0 holds, sweep the others, and add those that
 * block. These are its steps for every method. The cycle holds its rows in a shortlist
 * (shortlist.h), and the other methods in a row pool (row_pool.h). For rank 0. */
#pragma once

#include "run/run.h"
#include "tall/tall.h"

/* The dense work on n variables takes n^2 numbers, which limits n. */
enum { MOST_GENERATION_COLUMNS = 10000 };

/* The most blockers that one sweep may ask for. */
int64_t most_blockers(int64_t columns);

/* How many rows to hold at most, after so many rounds. The room grows in a long solve, which then
 * cannot drop and add the same rows for ever. */
int64_t held_capacity(int64_t columns, int64_t rounds);

/* Samples come before all rows, as in Clarkson's algorithm. Level 0 is all rows. */
int first_sample_level(const struct run *run);
int next_sample_level(int level);

/* Sets the sweep's near radius from a sample, so that it is known before the sweep that marks the
 * rows; leaves it alone if too many would be near, or if the rows are too few to sample. */
success choose_near_radius(struct run *run, struct sweep *sweep, const double *target);

/* What a sweep met among the sides that are not held. */
struct sweep_outcome {
    bool is_blocked;
    bool is_exhaustive; /* the blockers are all the sides that the target point violates */
    bool saw_all_rows;
    double step; /* the least ratio: anchor + step (target - anchor), or + step ray, is feasible */
    double anchor_violation, target_violation;
    int64_t count;
    const int64_t *sides; /* of the blockers; they last until the next sweep */
};

/* The distributed ratio test, in the user's units. `held` has sweep.listed_count sides. A sweep
 * that names no counts gets half of its blockers nearest first, and half from blocks of rows. The
 * caller counts a sweep over all rows. */
success find_blockers(struct run *run, struct sweep sweep, const double *anchor,
                      const double *target, const int64_t *held, struct sweep_outcome *outcome);

/* Chooses the held rows that stay: those whose key is infinite, and the tightest others up to
 * `most` in all. Entry i of `slacks` has the id i, and there is room for as many again. Returns how
 * many stay, and leaves them in front, in order. */
int64_t keep_tightest(struct ranked *slacks, int64_t count, int64_t most);
