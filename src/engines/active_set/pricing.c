#include "engines/active_set/pricing.h"

#include "core/vector.h"

#include <float.h>

/* Partial pricing. Pricing all items costs more than an exchange, so between two such pricings only
 * those that were violated most are priced, until the worst of them has fallen this far. */
static const double repricing_fraction = 0.25;

void qp_locate(const struct qp *qp, int64_t item) {
    if (item < qp->m)
        qr_coordinates(&qp->set->qr, qp->normals + item * qp->n, qp->set->coordinates);
    for (int64_t k = 0; item >= qp->m && k < qp->n; k++)
        qp->set->coordinates[k] = qp->set->qr.vectors[k * qp->n + item - qp->m];
}

/* A row that pays the price wants in when it holds with room to spare. */
static inline struct entering entering_at(const struct qp *qp, int64_t item, double product) {
    double below = qp->lower[item] - product, above = product - qp->upper[item];
    if (qp->holds[item] == HOLD_BELOW)
        return (struct entering){item, HOLD_LOWER, -1, -below};
    if (qp->holds[item] == HOLD_ABOVE)
        return (struct entering){item, HOLD_UPPER, 1, -above};
    return below > above ? (struct entering){item, HOLD_LOWER, 1, below}
                         : (struct entering){item, HOLD_UPPER, -1, above};
}

/* The gap as a distance; 0 for an item that may not enter. */
static inline double merit(const struct qp *qp, struct entering entering) {
    int64_t item = entering.item;
    if (!(entering.gap > 0) || hold_is_tight(qp->holds[item]) || qp->is_ignored[item] ||
        qp->is_rounding(qp, item, entering.gap, 0))
        return 0;
    return entering.gap / worst(qp->norms[item], DBL_MIN);
}

static struct entering price_candidates(struct qp *qp) {
    struct entering chosen = {.item = -1};
    double largest = qp->repricing_level;
    int64_t kept = 0;
    for (int64_t k = 0; k < qp->candidate_count; k++) {
        int64_t item = qp->candidates[k].id;
        struct entering entering = entering_at(qp, item, qp_product(qp, item));
        double distance = merit(qp, entering);
        if (distance > 0)
            qp->candidates[kept++].id = item;
        if (distance > largest) {
            largest = distance;
            chosen = entering;
        }
    }
    qp->candidate_count = kept;
    return chosen;
}

int64_t pricing_select(struct qp *qp, int64_t most) {
    dense_multiply(qp->m, qp->n, qp->normals, qp->step, qp->products);
    vector_copy(qp->items - qp->m, qp->step, qp->products + qp->m);
    int64_t count = 0;
    for (int64_t item = 0; item < qp->items; item++) {
        double distance = merit(qp, entering_at(qp, item, qp->products[item]));
        if (distance > 0)
            qp->candidates[count++] = (struct ranked){-distance, 0, item};
    }
    qp->candidate_count = smaller(count, most);
    if (count == 0)
        return 0;
    ranking_select(qp->candidates, count, qp->candidate_count - 1);
    ranking_select(qp->candidates, qp->candidate_count, 0);
    qp->repricing_level = repricing_fraction * -qp->candidates[0].key;
    return qp->candidate_count;
}

struct entering pricing_choose(struct qp *qp) {
    struct entering chosen = price_candidates(qp);
    if (chosen.item < 0 && pricing_select(qp, 8 + qp->n / 2) > 0)
        return entering_at(qp, qp->candidates[0].id, qp->products[qp->candidates[0].id]);
    return chosen;
}
