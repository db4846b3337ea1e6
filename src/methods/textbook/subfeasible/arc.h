/* The search along x + step * direction + step^2 * correction, for a point that lowers the goal and
 * keeps every satisfied side satisfied. */
#pragma once

#include "methods/textbook/subfeasible/system.h"

struct arc {
    struct scaled_nlp *nlp;
    const struct direction_system *system;
    double *direction, *correction, *pushes;
    struct nlp_point end;
    double level;       /* at the end */
    double first, step; /* the one that was tried first, and the one that was taken */
    bool is_corrected;
};

struct arc_demands {
    double slope; /* of the goal along the direction */
    double fall;  /* by which the goal must fall at any step; negative to allow for rounding */
    double kept;  /* the share of each slack that must remain */
};

success arc_create(struct arc *arc, struct scaled_nlp *nlp, const struct direction_system *system,
                   struct arena *arena);

/* The longest step, up to 1, that leaves the share `kept` of each slack, to first order. */
double arc_room(const struct sides *sides, const double *direction, double kept);

/* Tries the straight step. If that fails, a third system bends the path by the curvature that the
 * trial showed in the working sides, which overcomes the Maratos effect. False if no step is found.
 */
bool arc_search(struct arc *arc, struct arc_demands demands);
