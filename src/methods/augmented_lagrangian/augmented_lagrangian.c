/* The method of multipliers (Iqbal, 7.4.2). */
#include "core/vector.h"
#include "methods/method.h"
#include "methods/nonlinear/solve.h"
#include "methods/sumt/sequence.h"

/* The penalty grows after a round that leaves more than this share of the violation. */
static const double wanted_share = 0.1, growth = 10;

/* Takes the multipliers of the round's end. Returns their largest change over the penalty, which is
 * the largest violation, or slack of a row that still has a multiplier. */
static double update_estimates(struct composite *composite) {
    double change = 0;
    for (int64_t i = 0; i < composite->nlp->m; i++) {
        change = fmax(change, fabs(composite->point->y[i] - composite->estimates[i]));
        composite->estimates[i] = composite->point->y[i];
    }
    return change / composite->penalty;
}

static success run_rounds(struct sequence *sequence) {
    struct composite *composite = &sequence->composite;
    vector_copy(composite->nlp->m, composite->point->y, composite->estimates);
    composite->penalty = sequence_first_penalty(sequence);
    for (double earlier = INFINITY; local_goes_on(sequence->local);) {
        TRY(sequence_take_round(sequence));
        if (sequence->ending == ROUND_DIVERGED) {
            composite->penalty *= growth;
            continue;
        }
        double violation = update_estimates(composite);
        if (sequence->ending == ROUND_SETTLED && violation > wanted_share * earlier)
            composite->penalty *= growth;
        earlier = violation;
    }
    return OK;
}

static success solve(struct run *run) {
    return sequence_solve(run, run_rounds);
}

const struct method augmented_lagrangian_method = {"augmented-lagrangian", CONTINUOUS,
                                                   nonlinear_takes, .solve = solve};
