/* A function along a line, and a search for its first minimum that may also find that it falls for
 * ever. The searches that --line-search names are in search/, and always have a finite limit. */
#pragma once

#include "engines/descent/function.h"

struct line {
    const struct function *function;
    const double *origin, *direction;
    double value, slope;      /* at the origin */
    double noise;             /* a rise in the value below this is rounding */
    double *point, *gradient; /* room for trials */
};

struct trial {
    double step, value, slope;
};

/* Evaluates the line's `point`, which the caller has put at `step`. */
struct trial line_evaluate(const struct line *line, double step);

/* The first local minimum along the line, or `limit` if the function falls all the way there, even
 * to an infinite limit. The search starts at `first`, doubles until it has a bracket, and narrows
 * that until the slope is within `accuracy` times the origin's. An undefined trial shortens the
 * step; the function is defined at a finite step that is returned. */
double line_minimize(const struct line *line, double first, double limit, double accuracy);
