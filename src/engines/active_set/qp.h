/* The quadratic program of a step d, dense and strictly convex:
 *
 *     minimize    g'd + d'Bd/2 + price * (the sum of the rows' violations)
 *     subject to  lower <= N d <= upper, and bounds on d
 *
 * It is solved by the dual method of Goldfarb and Idnani. Each exchange brings in a violated
 * constraint and drops those whose multiplier reaches an end of its range. The dual objective rises
 * every time, so degenerate vertices cannot make it cycle, and no feasible point need be known. A
 * row's multiplier is capped at the price, which makes the row elastic. With an infinite price the
 * rows must hold. */
#pragma once

#include "core/ranking.h"
#include "engines/active_set/working_set.h"

/* An item is a row or, past the rows, a variable. An equality that is held is HOLD_LOWER. The last
 * two are of a row that lies outside its limits, and pays the price. */
enum hold { HOLD_NONE, HOLD_LOWER, HOLD_UPPER, HOLD_BELOW, HOLD_ABOVE };

static inline bool hold_is_tight(enum hold hold) {
    return hold == HOLD_LOWER || hold == HOLD_UPPER;
}

struct qp;

/* Whether rounding explains that an item is violated by `gap`. `dependence` is 0 in pricing. For an
 * item whose normal is the sum of r_k times the members', it is 1 + sum |r_k|, or infinite if no
 * exchange could make the item hold. */
typedef bool rounding_test(const struct qp *qp, int64_t item, double gap, double dependence);

struct qp {
    int64_t n, m, items;           /* m + n items, or m if d has no bounds */
    double *gradient, *normals;    /* n, and m x n */
    double *lower, *upper, *norms; /* by item */
    double price;
    enum hold *holds;           /* by item: a guess before, and the optimal ones after */
    double *step, *multipliers; /* the second by item, with g + B d = sum multiplier * normal */
    struct working_set *set;    /* in the metric B */

    rounding_test *is_rounding;
    double *noise;       /* by item, for the default test: a violation that does not count */
    double independence; /* see working_set_admits */
    double origin_length, length; /* of the point that d starts from; the same plus that of d */

    double vertex_length;          /* the solve is cut short at a vertex nearer than this */
    bool (*may_go_on)(void *user); /* may be NULL */
    bool (*exchanged)(void *user, int64_t item); /* the same; false cuts the solve short */
    void *user;

    double *products;          /* N d and then d, after a solve */
    bool *is_ignored;          /* by item: it depends on the members, within rounding */
    struct ranked *candidates; /* see pricing.h */
    int64_t candidate_count;
    double repricing_level, *ratios, *work;
};

/* A program with bounds, and room for its data. */
success qp_create(struct qp *qp, int64_t n, int64_t m, bool (*may_go_on)(void *), void *user,
                  struct arena *arena);

/* For a program that borrows its gradient, normals, step and working set: makes room for the
 * rest. */
success qp_allocate(struct qp *qp, struct arena *arena);

/* Takes B, or NULL for the identity, the normals and the holds, and fills the working set. False if
 * no shift of the search makes B positive definite. */
bool qp_factor(struct qp *qp, const double *curvature, struct shift_search search);

/* Goes on from the working set, so all else may change between solves. False if the rows contradict
 * each other, or the exchanges were cut short. */
bool qp_solve(struct qp *qp);
