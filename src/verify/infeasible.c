/* The three grounds for infeasibility: a certificate of linear rows, a least violation, and an
 * integer search. */
#include "core/vector.h"
#include "verify/verifier.h"

/* A small A'y + z proves only that feasible points would be large. So each of its entries must also
 * be small against its own terms, which no scaling of a column can bring about, or else be the
 * rounding of the multipliers. Since opposed rows can swell those terms, an x as large as the
 * limits must not be able to make up the excess from what is more than their rounding. */
static void check_certificate(const struct inquiry *inquiry) {
    const struct problem *problem = inquiry->problem;
    const struct evidence *evidence = &inquiry->evidence;
    const double *z = inquiry->solution->z;
    double excess = evidence->excess, terms = evidence->excess_terms, largest = 0;
    double stray = 0, leftover = 0, reach = evidence->reach;
    for (int64_t j = 0; j < problem->columns; j++) {
        double term = z[j] * pressed_limit(z[j], problem->lower[j], problem->upper[j]);
        double remainder = fabs(evidence->combination[j] + z[j]);
        excess += term;
        terms += fabs(term);
        largest = worst(largest, remainder);
        if (!(remainder <= inquiry->tolerance * evidence->combination_terms[j]))
            stray = worst(stray, remainder);
        leftover += remainder > ROUNDING * evidence->combination_terms[j] ? remainder : 0;
        reach = fmax(reach, fabs(pressed_limit(z[j], problem->lower[j], problem->upper[j])));
    }
    inquiry->summary->dual = excess > 0 ? largest / excess : INFINITY;
    require(inquiry, inquiry->solution->has_multipliers, "there is no certificate");
    require(inquiry, excess > ROUNDING * terms,
            "the certificate's limits do not add up to a positive number");
    require_small(inquiry, inquiry->summary->dual, "certificate's");
    require(inquiry, stray <= ROUNDING * evidence->weight && 2 * leftover * reach < excess,
            "the certificate's rows do not cancel");
}

bool check_infeasible(struct inquiry *inquiry) {
    if (binds_nonlinear_row(inquiry->problem, inquiry->solution))
        return check_least_violation(inquiry);
    if (inquiry->has_integers && !inquiry->solution->has_multipliers)
        require(inquiry, !inquiry->summary->feasible, "its own x is feasible");
    else
        check_certificate(inquiry);
    inquiry->is_global = true;
    return true;
}
