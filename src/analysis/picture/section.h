/* Where the bounds and the linear rows meet the plane of two variables. The rows stay on their
 * ranks, and the result is the same however they are shared out. */
#pragma once

#include "comm/comm.h"
#include "model/polygon.h"
#include "model/problem.h"

struct plane {
    const struct problem *problem;
    int64_t columns[AXIS_COUNT]; /* the second is -1 for the line of one variable */
    const double *x;             /* where the other variables are held */
    double tolerance;            /* for a row that is constant on the plane */
};

/* lower <= slopes.(x, y) <= upper */
struct strip {
    double slopes[AXIS_COUNT], lower, upper;
};

struct strip strip_of_bounds(const struct plane *plane, int axis);
struct half_plane strip_side(const struct strip *strip, bool is_upper, const struct window *window);

/* Collective. Gives every rank the strips of these linear rows. */
success section_strips(const struct comm *comm, const struct plane *plane, const int64_t *rows,
                       int64_t count, struct strip *strips);

/* No row cuts deeper than this into a section, as a fraction of the window. */
#define SECTION_RESOLUTION 2e-4

/* Collective. The part of the window that meets the bounds and the linear rows, whose coefficients
 * must be finite. An edge on a row is numbered as by row_side. */
success section_polygon(const struct comm *comm, const struct plane *plane,
                        const struct window *window, struct polygon *polygon);
