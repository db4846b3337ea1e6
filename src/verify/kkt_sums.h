/* The sums over the original rows that enter the KKT conditions and a Farkas certificate. Each rank
 * measures its own rows, and they are added up. */
#pragma once

#include "comm/comm.h"
#include "rows/batch.h"
#include "verify/nonlinear.h"

/* Likewise any row holds at an x that is large enough and cancels in it. So |a|.|x| counts only up
 * to this multiple of the row's own numbers: 1, its limit and its largest entry. */
static inline double counted_terms(double terms, double limit, double largest_entry) {
    return fmin(terms, GREATEST_TERMS * (1 + fabs(limit) + largest_entry));
}

struct kkt_sums {
    double primal;        /* the worst violation by x, over 1 + |a|.|x|; infinite for a NaN */
    double strict_primal; /* the same of the linear rows, over 1 + the counted terms */
    double ray;           /* the worst rate at which the ray leaves a row, scaled alike */
    double pairs;         /* of a complementarity problem, the worst |x w|, over 1 + |x| |a|.|x| */
    double shortfall;     /* the sum of y (limit - a.x) */
    double scale;         /* the sum of |y| (1 + |a|.|x|) */
    double slackness;     /* the sum of |y (a.x - limit)| */
    double excess;        /* the sum of y times limit */
    double excess_terms;  /* the same in magnitudes */
    double weight;        /* the sum of |y| times the row's largest magnitude */
    double reach;         /* the largest |limit| over that magnitude, of the rows with a y */
    double *combination, *combination_terms; /* A'y and |A|'|y| */
};

/* Collective. `sign` turns the multipliers into those of a minimization. Also sets the solution's
 * activities, and fails on a coefficient that is not finite. */
success kkt_sums_gather(struct kkt_sums *kkt, const struct comm *comm,
                        const struct problem *problem, struct solution *solution, double sign,
                        kernel_function *kernel, struct arena *arena);

/* On rank 0. Adds what the nonlinear rows say, with their gradients in the place of a. */
void kkt_sums_add_nonlinear(struct kkt_sums *kkt, const struct nonlinear_rows *rows,
                            struct solution *solution, double sign);
