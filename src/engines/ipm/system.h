/* All that the iteration asks of the matrix A. A vector holds an entry for each variable, in the
 * leading part only, and then one for each of this part's rows. Where the rows are spread, every
 * call is collective. An error is left in the `struct error`, for the parts to agree on after the
 * step. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* What stands for each entry of A in a product. */
enum reading { READ_VALUE, READ_MAGNITUDE, READ_PATTERN };

static inline double read_entry(double entry, enum reading reading) {
    return reading == READ_VALUE ? entry : reading == READ_MAGNITUDE ? fabs(entry) : entry != 0;
}

struct ipm_system {
    void *self;
    bool can_pivot;
    bool is_costly; /* a factorization takes as long as many solves */

    /* [x; y] gives [A'y; A x]. */
    void (*multiply)(void *self, enum reading reading, const double *vector, double *product);

    /* Factors [Q + D A'; A -E] for the positive diagonal [D; E]. An infinite entry takes its
     * unknown out of the system. `scale` brings the entries near 1, from both sides. False if
     * rounding has spoilt the factor. */
    bool (*factor)(void *self, const double *diagonal, const double *scale, bool with_pivoting);

    /* Overwrites a right-hand side with the solution. */
    void (*solve)(void *self, double *vector);
};
