/* What the checks of the verifier share. They run on rank 0. */
#pragma once

#include "model/objective.h"
#include "verify/active.h"
#include "verify/kkt_sums.h"
#include "verify/ray.h"
#include "verify/verify.h"

/* The share of a sum's terms that its rounding can reach. */
#define ROUNDING 1e-13

struct inquiry {
    const struct problem *problem;
    struct solution *solution;
    struct summary *summary;
    double tolerance, gap;
    bool has_integers;

    struct evidence evidence;
    struct nonlinear_rows nonlinear;
    struct active_set active; /* gathered only for a claim that rests on the violation */
    struct clean_ray ray;     /* only for a claim of unbounded */
    struct objective written, expanded;
    double *gradient; /* of the objective as it is minimized */

    struct verdict *verdict;
    bool is_global;
    struct pool *pool;
};

/* The verdict keeps the first flaw. */
void require(const struct inquiry *inquiry, bool condition, const char *flaw);
void require_small(const struct inquiry *inquiry, double residual, const char *name);
void require_feasible_point(const struct inquiry *inquiry);

/* Each returns false on an error, not on a claim that does not hold. */
bool check_optimal(struct inquiry *inquiry);
bool check_infeasible(struct inquiry *inquiry);
bool check_least_violation(struct inquiry *inquiry);
bool check_unbounded(struct inquiry *inquiry);

/* Warns if x is feasible, but so irregular that it may have no multipliers. */
bool check_regularity(struct inquiry *inquiry);
