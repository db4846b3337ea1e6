/* Pricing: chooses the item that the step violates most, beyond rounding. With it is what the dual
 * method and the tableau need to know of single items. */
#pragma once

#include "engines/active_set/qp.h"
#include "linalg/dense.h"

#include <math.h>

static inline bool qp_may_go_on(const struct qp *qp) {
    return !qp->may_go_on || qp->may_go_on(qp->user);
}

static inline bool qp_is_equality(const struct qp *qp, int64_t item) {
    return qp->lower[item] == qp->upper[item];
}

static inline double qp_product(const struct qp *qp, int64_t item) {
    return item < qp->m ? dense_dot(qp->n, qp->normals + item * qp->n, qp->step)
                        : qp->step[item - qp->m];
}

/* How far a member's product is short of the limit that it is held at. */
static inline double qp_shortfall(const struct qp *qp, int64_t item) {
    return (qp->holds[item] == HOLD_UPPER ? qp->upper : qp->lower)[item] - qp_product(qp, item);
}

/* To be called after each change to the step. */
static inline void qp_measure_step(struct qp *qp) {
    qp->length = qp->origin_length + sqrt(dense_dot(qp->n, qp->step, qp->step));
}

/* Sets the working set's coordinates to those of the item's normal. */
void qp_locate(const struct qp *qp, int64_t item);

/* A change of one item's multiplier, in the direction `sign`, that closes a gap to a limit. */
struct entering {
    int64_t item; /* -1 if the step meets all items */
    enum hold hold;
    double sign, gap;
};
struct entering pricing_choose(struct qp *qp);

/* Prices all items, and returns how many `candidates` it has made of the worst. The very worst
 * comes first, and a key is minus a gap over its item's norm. */
int64_t pricing_select(struct qp *qp, int64_t most);
