/* The dual simplex method. A step chooses a violated variable to leave (dual_pricing.h), computes
 * its row, chooses the variable that enters (dual_ratio.h), and exchanges the two. */
#pragma once

#include "core/random.h"
#include "engines/simplex/certificate.h"
#include "engines/simplex/dual_pricing.h"
#include "engines/simplex/dual_ratio.h"
#include "engines/simplex/iteration_budget.h"

struct dual_simplex {
    struct tableau *tableau;
    struct certificate *certificate;
    struct iteration_budget *budget;
    struct random random;
    bool is_in_phase_one;

    struct dual_pricing pricing;
    struct breakpoint *breakpoints;
    struct scattered flipped; /* what the flips of a step take from the basic variables */
    double *true_reduced;
    double objective; /* with the moved costs */
    int64_t stalled_steps, next_cutoff_test;
};

success dual_create(struct dual_simplex *dual, struct tableau *tableau,
                    struct certificate *certificate, struct iteration_budget *budget,
                    struct arena *arena);

/* Moves the costs a little, at random and toward dual feasibility, to break ties. */
void dual_perturb(struct dual_simplex *dual);

/* Flips the variables with two bounds to the side that their reduced costs ask for. Returns the
 * largest dual infeasibility that remains. The values must then be computed again. */
double dual_flip_to_feasibility(struct tableau *tableau);

/* Minimizes the sum of the dual infeasibilities, as a problem in which every variable is boxed. */
success dual_phase_one(struct dual_simplex *dual, enum simplex_status *status);

/* Shifts the costs that are not dual feasible, and goes on to a basis that is optimal for the
 * shifted costs, or to a proof of infeasibility. */
success dual_solve(struct dual_simplex *dual, enum simplex_status *status);
