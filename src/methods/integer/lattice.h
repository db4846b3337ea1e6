/* Whole numbers in floating point, and the values that a sum of integer variables can take. */
#pragma once

#include "model/program.h"

#include <math.h>

static inline double distance_to_whole(double value) {
    return fabs(value - rint(value));
}

static inline bool is_fractional(double value) {
    return distance_to_whole(value) > INTEGRALITY;
}

static inline double round_down(double value) {
    return floor(value + INTEGRALITY);
}

static inline double round_up(double value) {
    return ceil(value - INTEGRALITY) + 0.0;
}

/* The largest number of which all the values are whole multiples, up to their own rounding; 0 if
 * none is found. */
double common_step(int64_t count, const double *values);

/* The objective takes only the values origin + k * step; any value if the step is 0. */
struct lattice {
    double origin, step;
};

struct lattice objective_lattice(const struct program *program);

/* The least value that the objective can take, given a bound with the errors of an LP. */
double lattice_raise(struct lattice lattice, double bound);

/* Where the bound is this or more, no point is better than `value`. */
double lattice_cutoff(struct lattice lattice, double value);
