/* The ratio test of the dual method: Harris's tolerance on the reduced costs, and a long step that
 * flips variables to their other bound for as long as the dual objective still rises. */
#pragma once

#include "engines/simplex/tableau.h"

struct breakpoint {
    int32_t variable, group;
    double rate, slack; /* its reduced cost reaches zero at a step of slack / rate */
};

struct dual_choice {
    int32_t entering; /* -1 if no step repairs the violation */
    int32_t flips;    /* the first so many breakpoints are passed */
};

/* For the computed row, whose variable violates a bound by `violation`, positive above the upper
 * one; `tolerance` of that may remain. `breakpoints` has room for all variables. */
struct dual_choice dual_ratio_test(const struct tableau *tableau, double violation,
                                   double tolerance, struct breakpoint *breakpoints);
