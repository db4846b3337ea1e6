/* The primal simplex method, with Devex pricing and Harris's ratio test. Its first phase minimizes
 * the sum of the violations. */
#pragma once

#include "core/random.h"
#include "engines/simplex/certificate.h"
#include "engines/simplex/iteration_budget.h"

struct primal_simplex {
    struct tableau *tableau;
    struct certificate *certificate;
    struct iteration_budget *budget;
    struct random random;
    bool is_in_phase_one;
    double *weight;     /* Devex's estimate of each edge's squared length; infinite if set aside */
    bool *is_reference; /* the variables in which edges are measured */
    int64_t stalled_steps, poor_weights;
};

success primal_create(struct primal_simplex *primal, struct tableau *tableau,
                      struct certificate *certificate, struct iteration_budget *budget,
                      struct arena *arena);

/* Goes on to a conclusion for bounds that it may have widened a little. */
success primal_solve(struct primal_simplex *primal, enum simplex_status *status);

struct blocker {
    int32_t place; /* -1 if no basic variable blocks within the reach */
    bool is_upper;
    double step; /* not negative; the reach if nothing blocks */
};

/* For the computed column, whose variable moves in that direction (1 or -1) by at most `reach`. A
 * variable that violates a bound blocks where it gets back to it. */
struct blocker primal_ratio_test(const struct tableau *tableau, double direction, double reach);
