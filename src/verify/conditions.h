/* The first- and second-order conditions at a feasible point, on rank 0. */
#pragma once

#include "verify/tangent.h"

enum answer { UNDECIDED, NO, YES };

struct conditions {
    enum answer is_regular;        /* the active gradients are independent */
    enum answer is_stationary;     /* with multipliers of the right signs */
    enum curvature_sign curvature; /* of the Lagrangian of a minimization */
    bool is_convex;                /* the whole problem, provably */
    bool has_curved_rows;          /* some active row is nonlinear */
};

/* Uses the multipliers of the active items if they balance the gradient, and else replaces them
 * with an estimate. */
success conditions_test(struct conditions *conditions, struct active_set *active,
                        const struct active_query *query, struct arena *arena);
