/* The three grounds for infeasibility: a Farkas certificate, a least violation, and an integer
 * search. */
#include "core/vector.h"
#include "verify/verifier.h"

/* A small A'y + z proves only that feasible points would be large. So each of its entries must also
 * be small against its own terms, which no scaling of a column can bring about, or else be the
 * rounding of the multipliers. Since opposed rows can swell those terms, an x as large as the
 * limits must not be able to make up the excess from what is more than their rounding. */
static void check_certificate(const struct verifier *verifier) {
    const struct problem *problem = verifier->problem;
    const struct kkt_sums *kkt = &verifier->kkt;
    const double *z = verifier->solution->z;
    double excess = kkt->excess, terms = kkt->excess_terms, largest = 0;
    double stray = 0, leftover = 0, reach = kkt->reach;
    for (int64_t j = 0; j < problem->columns; j++) {
        double term = z[j] * pressed_limit(z[j], problem->lower[j], problem->upper[j]);
        double remainder = fabs(kkt->combination[j] + z[j]);
        excess += term;
        terms += fabs(term);
        largest = worst(largest, remainder);
        if (!(remainder <= verifier->tolerance * kkt->combination_terms[j]))
            stray = worst(stray, remainder);
        leftover += remainder > VERIFIED_ROUNDING * kkt->combination_terms[j] ? remainder : 0;
        reach = fmax(reach, fabs(pressed_limit(z[j], problem->lower[j], problem->upper[j])));
    }
    verifier->summary->dual = excess > 0 ? largest / excess : INFINITY;
    require(verifier, verifier->solution->has_multipliers, "there is no certificate");
    require(verifier, excess > VERIFIED_ROUNDING * terms,
            "the certificate's limits do not add up to a positive number");
    require_small(verifier, verifier->summary->dual, "certificate's");
    require(verifier, stray <= VERIFIED_ROUNDING * kkt->weight && 2 * leftover * reach < excess,
            "the certificate's rows do not cancel");
}

success check_infeasible(struct verifier *verifier) {
    if (binds_nonlinear_row(verifier->problem, verifier->solution))
        return check_least_violation(verifier);
    if (verifier->has_integers && !verifier->solution->has_multipliers)
        require(verifier, !verifier->summary->feasible, "its own x is feasible");
    else
        check_certificate(verifier);
    verifier->is_global = true;
    return OK;
}
