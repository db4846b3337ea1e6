/* The exchanges of Goldfarb and Idnani's dual method; see qp.h. */
#include "core/vector.h"
#include "engines/active_set/pricing.h"

struct interval {
    double low, high;
};

/* Where the multiplier of an item at that limit may lie. */
static struct interval range(const struct qp *qp, int64_t item, enum hold hold) {
    double cap = item < qp->m ? qp->price : INFINITY;
    bool is_equality = qp_is_equality(qp, item);
    return (struct interval){is_equality || hold == HOLD_UPPER ? -cap : 0,
                             is_equality || hold == HOLD_LOWER ? cap : 0};
}

/* Fixes the multiplier of an item that is no member, at an end of its range. */
static void release(struct qp *qp, int64_t item, double multiplier) {
    qp->multipliers[item] = multiplier;
    qp->holds[item] = multiplier > 0 ? HOLD_BELOW : multiplier < 0 ? HOLD_ABOVE : HOLD_NONE;
}

static void drop(struct qp *qp, int64_t position, double multiplier) {
    release(qp, qp->set->members[position], multiplier);
    working_set_remove(qp->set, position);
}

/* Sets the coordinates to those of g - sum multiplier * normal, which is zero if it is all
 * rounding. */
static void locate_remainder(struct qp *qp) {
    int64_t n = qp->n;
    vector_copy(n, qp->gradient, qp->work);
    vector_step(qp->items - qp->m, qp->work, -1, qp->multipliers + qp->m, qp->work);
    for (int64_t i = 0; i < qp->m; i++)
        if (qp->multipliers[i] != 0)
            vector_step(n, qp->work, -qp->multipliers[i], qp->normals + i * n, qp->work);
    if (vector_norm(n, qp->work) <= LEVEL_REMAINDER * vector_norm(n, qp->gradient))
        vector_fill(n, 0, qp->work);
    qr_coordinates(&qp->set->qr, qp->work, qp->set->coordinates);
}

/* Takes the members' part of the remainder into their multipliers. */
static void absorb_remainder(struct qp *qp) {
    const struct working_set *set = qp->set;
    qr_solve(&set->qr, set->coordinates);
    for (int64_t k = 0; k < set->qr.count; k++)
        qp->multipliers[set->members[k]] += set->coordinates[k];
}

/* Computes the minimum on the working set, and its multipliers, afresh from the factorization. The
 * members' part of the gradient goes first, since its rounding could swamp the rest. */
static void refresh(struct qp *qp) {
    const struct working_set *set = qp->set;
    int64_t n = qp->n, size = set->qr.count;
    for (int64_t k = 0; k < size; k++)
        qp->multipliers[set->members[k]] = 0;
    locate_remainder(qp);
    absorb_remainder(qp);
    locate_remainder(qp);
    qr_combine(&set->qr, size, n, set->coordinates, qp->step);
    vector_scale(n, -1, qp->step);
    for (int round = 0; round < 2; round++) {
        for (int64_t k = 0; k < size; k++)
            qp->ratios[k] = qp_shortfall(qp, set->members[k]);
        working_set_move(set, qp->ratios, qp->work);
        vector_step(n, qp->step, 1, qp->work, qp->step);
        vector_step(size, set->coordinates, 1, qp->ratios, set->coordinates);
    }
    absorb_remainder(qp);
    qp_measure_step(qp);
}

static double nearest_in_range(const struct qp *qp, int64_t item) {
    struct interval allowed = range(qp, item, qp->holds[item]);
    return fmin(fmax(qp->multipliers[item], allowed.low), allowed.high);
}

static double out_of_range(const struct qp *qp, int64_t item) {
    return fabs(qp->multipliers[item] - nearest_in_range(qp, item)) * qp->norms[item];
}

/* Drops the members whose multiplier is out of its range, the worse ones first. */
static void make_dual_feasible(struct qp *qp) {
    const struct working_set *set = qp->set;
    for (double largest = 1; largest > 0 && qp_may_go_on(qp);) {
        refresh(qp);
        largest = 0;
        for (int64_t k = 0; k < set->qr.count; k++)
            largest = fmax(largest, out_of_range(qp, set->members[k]));
        for (int64_t k = set->qr.count - 1; largest > 0 && k >= 0; k--)
            if (out_of_range(qp, set->members[k]) >= largest / 2)
                drop(qp, k, nearest_in_range(qp, set->members[k]));
    }
}

struct leaving {
    int64_t position; /* -1 for the entering item itself */
    double rise, multiplier;
    double dependence; /* see rounding_test */
};

/* The dual ratio test. As the entering multiplier rises by t, member k's falls by t * ratios[k];
 * this finds the first to reach an end of its range. */
static struct leaving first_to_leave(const struct qp *qp, struct entering entering) {
    const struct working_set *set = qp->set;
    struct interval own = range(qp, entering.item, entering.hold);
    double end = entering.sign > 0 ? own.high : own.low, largest = qp->norms[entering.item];
    struct leaving leaving = {-1, fabs(end - qp->multipliers[entering.item]), end, 1};
    for (int64_t k = 0; k < set->qr.count; k++) {
        largest = worst(largest, fabs(qp->ratios[k]) * qp->norms[set->members[k]]);
        leaving.dependence += fabs(qp->ratios[k]);
    }
    for (int64_t k = 0; k < set->qr.count; k++) {
        int64_t item = set->members[k];
        double rate = -entering.sign * qp->ratios[k];
        if (!(fabs(rate) * qp->norms[item] > LEAST_PIVOT * largest))
            continue;
        struct interval allowed = range(qp, item, qp->holds[item]);
        end = rate > 0 ? allowed.high : allowed.low;
        double rise = worst((end - qp->multipliers[item]) / rate, 0);
        if (rise < leaving.rise)
            leaving = (struct leaving){k, rise, end, leaving.dependence};
    }
    leaving.dependence = leaving.position < 0 ? INFINITY : leaving.dependence;
    return leaving;
}

static void raise_multiplier(struct qp *qp, int64_t item, double change, bool moves) {
    const struct working_set *set = qp->set;
    if (moves) {
        qr_combine(&set->qr, set->qr.count, qp->n, set->coordinates, qp->work);
        vector_step(qp->n, qp->step, change, qp->work, qp->step);
    }
    for (int64_t k = 0; k < set->qr.count; k++)
        qp->multipliers[set->members[k]] -= change * qp->ratios[k];
    qp->multipliers[item] += change;
}

/* Undoes what has been raised of the item's multiplier, and goes on without the item. */
static void ignore(struct qp *qp, int64_t item, double multiplier) {
    qp->is_ignored[item] = true;
    if (qp->multipliers[item] == multiplier)
        return;
    qp->multipliers[item] = multiplier;
    make_dual_feasible(qp);
}

/* Moves the item's multiplier until the item is tight or pays its price, dropping members on the
 * way. False if nothing can make it hold. */
static bool enter(struct qp *qp, struct entering entering) {
    struct working_set *set = qp->set;
    double before = qp->multipliers[entering.item];
    qp_locate(qp, entering.item);
    for (bool is_first = true;; is_first = false) {
        double distance =
            working_set_admits(set, qp->independence) ? qr_distance(&set->qr, set->coordinates) : 0;
        vector_copy(set->qr.count, set->coordinates, qp->ratios);
        qr_solve(&set->qr, qp->ratios);
        struct leaving leaving = first_to_leave(qp, entering);
        if (distance == 0 && (is_first || isinf(leaving.rise)) &&
            qp->is_rounding(qp, entering.item, entering.gap, leaving.dependence)) {
            ignore(qp, entering.item, before);
            return true;
        }
        double full = distance > 0 ? entering.gap / distance / distance : INFINITY;
        double rise = fmin(full, leaving.rise);
        if (!isfinite(rise))
            return false;
        raise_multiplier(qp, entering.item, entering.sign * rise, distance > 0);
        entering.gap -= rise * distance * distance;
        if (full <= leaving.rise) {
            qp->holds[entering.item] = entering.hold;
            working_set_append(set, entering.item);
            return true;
        }
        if (leaving.position < 0) {
            release(qp, entering.item, leaving.multiplier);
            return true;
        }
        drop(qp, leaving.position, leaving.multiplier);
    }
}

static void begin_solve(struct qp *qp) {
    for (int64_t item = 0; item < qp->items; item++) {
        enum hold hold = qp->holds[item];
        bool pays = hold >= HOLD_BELOW && isfinite(qp->price);
        if (!hold_is_tight(hold))
            release(qp, item, pays ? (hold == HOLD_BELOW ? 1 : -1) * qp->price : 0);
        qp->is_ignored[item] = false;
    }
    qp->candidate_count = 0;
    make_dual_feasible(qp);
}

bool qp_solve(struct qp *qp) {
    begin_solve(qp);
    double peak = -1; /* the longest step since the last refresh; negative just after one */
    for (int64_t left = 1000 + 50 * qp->n + 5 * qp->m; left > 0; left--) {
        bool is_at_vertex = qp->set->qr.count == qp->n && qp->length < qp->vertex_length;
        if (is_at_vertex || !isfinite(qp->length) || !qp_may_go_on(qp))
            return false;
        /* A step that has come back from far away still carries the rounding of that distance. */
        struct entering entering =
            peak > 100 * qp->length ? (struct entering){.item = -1} : pricing_choose(qp);
        if (entering.item < 0 && peak < 0)
            return true;
        if (entering.item < 0) {
            refresh(qp);
            peak = -1;
            continue;
        }
        if (!enter(qp, entering))
            return false;
        if (qp->is_ignored[entering.item])
            continue;
        peak = fmax(peak, qp->length);
        qp_measure_step(qp);
        if (qp->exchanged && !qp->exchanged(qp->user, entering.item))
            return false;
    }
    return false;
}
