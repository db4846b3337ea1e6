/* The quadratic program of a step, dense and strictly convex:
 *
 *     minimize g'd + d'Bd/2 + price * (the sum of the rows' violations), d within its bounds
 *
 * These are Goldfarb and Idnani's dual exchanges. They share their factorization with those of the
 * shortlist, but here an item has two limits, no feasible point need be known, and a row's
 * multiplier is capped at the price, which is what makes the row elastic. With an infinite price
 * the rows must hold. */
#pragma once

#include "linalg/qr_update.h"
#include "run/run.h"

/* An item is a row or, past the rows, a variable. An equality that is held is HOLD_LOWER. */
enum hold { HOLD_NONE, HOLD_LOWER, HOLD_UPPER, HOLD_BELOW, HOLD_ABOVE };

struct qp {
    struct run *run;
    int64_t n, m;
    double *gradient, *normals; /* n, and m x n */
    double *lower, *upper;      /* by item */
    double *noise;              /* by item: a violation that does not count */
    double price;

    enum hold *holds; /* by item: a guess before, and the optimal ones after */
    double *step, *multipliers;

    struct qr qr;
    int64_t *members;
    double *norms, *products; /* by item */
    bool *is_ignored;
    double *coordinates, *ratios, *work;
};

static inline bool hold_is_tight(enum hold hold) {
    return hold == HOLD_LOWER || hold == HOLD_UPPER;
}

bool qp_create(struct qp *program, struct run *run, int64_t n, int64_t m, struct arena *arena);

/* Takes B, or NULL for the identity, the normals and the holds. False if B is not positive
 * definite. */
bool qp_factor(struct qp *program, const double *curvature);

/* Goes on from the last solve, so all else may change in between. False if the rows contradict each
 * other, or the exchanges were cut short. */
bool qp_solve(struct qp *program);
