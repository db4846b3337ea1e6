/* The quadratic penalty method (Iqbal, 7.4.1). */
#include "methods/method.h"
#include "methods/nonlinear/solve.h"
#include "methods/sumt/sequence.h"

static const double growth = 10;

static success run_rounds(struct sequence *sequence) {
    sequence->composite.penalty = sequence_first_penalty(sequence);
    while (local_goes_on(sequence->local)) {
        TRY(sequence_take_round(sequence));
        sequence->composite.penalty *= growth;
    }
    return OK;
}

static success solve(struct run *run) {
    return sequence_solve(run, run_rounds);
}

const struct method penalty_method = {"penalty", CONTINUOUS, nonlinear_takes, .solve = solve};
