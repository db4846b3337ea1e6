/* The sums of terms that an LP file's objective and rows are made of. */
#pragma once

#include "io/lp/scanner.h"

struct lp_sum {
    struct entries terms; /* merged, in row 0 */
    double constant;
    bool has_variable, has_constant;
};

/* Replaces `sum` by the next one, which may be empty. The objective's may have quadratic terms,
 * which go to the listing. */
success sum_read(struct scanner *scanner, bool is_objective, struct lp_sum *sum);

/* Passes over any signs, and stops at the number, so that an error about it gives its line. */
success lp_reach_number(struct scanner *scanner, double *value);
