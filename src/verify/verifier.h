/* What the checks of the verifier share. They run on rank 0. */
#pragma once

#include "model/objective.h"
#include "verify/active.h"
#include "verify/kkt_sums.h"
#include "verify/ray.h"
#include "verify/verify.h"

struct verifier {
    const struct problem *problem;
    struct solution *solution;
    struct summary *summary;
    double tolerance, gap;
    bool has_integers;

    struct kkt_sums kkt;
    struct nonlinear_rows nonlinear;
    struct active_set active; /* gathered only for a claim that rests on the violation */
    struct clean_ray ray;     /* only for a claim of unbounded */
    struct objective written, expanded;
    double *gradient; /* of the objective as it is minimized */

    struct verdict *verdict;
    bool is_global;
    struct arena *arena;
};

/* The verdict keeps the first flaw. */
void require(const struct verifier *verifier, bool condition, const char *flaw);
void require_small(const struct verifier *verifier, double residual, const char *name);
void require_feasible_point(const struct verifier *verifier);

/* A claim that does not hold is no error. */
success check_optimal(struct verifier *verifier);
success check_infeasible(struct verifier *verifier);
success check_least_violation(struct verifier *verifier);
success check_unbounded(struct verifier *verifier);

/* Warns if x is feasible, but so irregular that it may have no multipliers. */
success check_regularity(struct verifier *verifier);
