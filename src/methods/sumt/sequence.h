/* SUMT: a sequence of unconstrained minimizations, in rounds. A method only says what the
 * composite function is at first, and how it changes between rounds:
 *
 *     while (local_goes_on(sequence->local)) {
 *         TRY(sequence_take_round(sequence));
 *         ... change sequence->composite ...
 *     }
 */
#pragma once

#include "engines/descent/minimizer.h"
#include "methods/nonlinear/local.h"
#include "methods/sumt/composite.h"

enum round_ending {
    ROUND_SETTLED,    /* at a minimum, or as near as rounding allows */
    ROUND_UNFINISHED, /* out of steps */
    ROUND_DIVERGED    /* the penalty was too weak to hold the rows, and the round is taken back */
};

struct sequence {
    struct local *local;
    struct composite composite;
    struct minimizer minimizer;
    /* May be NULL. Ends a round early. */
    bool (*is_far_enough)(const struct composite *composite);
    enum round_ending ending;
    bool seems_infeasible; /* the last round ended near a minimum of the violation */
    int64_t rounds, idle_rounds;
    double *start;           /* of the round */
    double *best_x, *best_y; /* the end of a round that was nearest to a conclusion */
    double least_residual;   /* there */
    double *work;
};

/* The loop above. */
typedef success rounds_function(struct sequence *sequence);

/* Solves the run's problem, with a new sequence for each local solve. */
success sequence_solve(struct run *run, rounds_function *rounds);

/* One round, which may give the local solve its ending. If not, it leaves the local point with the
 * multipliers of the composite's terms. */
success sequence_take_round(struct sequence *sequence);

/* The minimization alone, for a composite that does not stand for the problem. */
success sequence_minimize(struct sequence *sequence);

/* A penalty under which the start's violation weighs somewhat more than its objective. */
double sequence_first_penalty(const struct sequence *sequence);
