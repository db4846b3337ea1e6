#include "engines/active_set/qp.h"

#include "core/vector.h"
#include "engines/active_set/pricing.h"

/* A row that depends on the members inherits their rounding, so this many times its own is excused;
 * more, if no exchange could help. */
static const double inherited = 30, inherited_at_most = 1e4;

static bool is_within_noise(const struct qp *qp, int64_t item, double gap, double dependence) {
    double factor = dependence == 0 ? 1 : isinf(dependence) ? inherited_at_most : inherited;
    return gap <= factor * (qp->noise[item] + SUM_ROUNDING * qp->norms[item] * qp->length);
}

success qp_allocate(struct qp *qp, struct arena *arena) {
    qp->price = INFINITY;
    qp->lower = arena_vector(arena, qp->items);
    qp->upper = arena_vector(arena, qp->items);
    qp->norms = arena_vector(arena, qp->items);
    qp->holds = arena_allocate(arena, qp->items, sizeof *qp->holds);
    qp->multipliers = arena_vector(arena, qp->items);
    qp->products = arena_vector(arena, qp->items);
    qp->is_ignored = arena_allocate(arena, qp->items, sizeof *qp->is_ignored);
    qp->candidates = arena_allocate(arena, qp->items, sizeof *qp->candidates);
    qp->ratios = arena_vector(arena, qp->n);
    qp->work = arena_vector(arena, qp->n);
    return arena_ok(arena);
}

success qp_create(struct qp *qp, int64_t n, int64_t m, bool (*may_go_on)(void *), void *user,
                  struct arena *arena) {
    *qp = (struct qp){n,
                      m,
                      m + n,
                      arena_vector(arena, n),
                      arena_matrix(arena, m, n),
                      .step = arena_vector(arena, n),
                      .set = arena_allocate(arena, 1, sizeof *qp->set),
                      .is_rounding = is_within_noise,
                      .noise = arena_vector(arena, m + n),
                      .independence = QP_INDEPENDENCE,
                      .may_go_on = may_go_on,
                      .user = user};
    return qp_allocate(qp, arena) && working_set_create(qp->set, n, arena);
}

bool qp_factor(struct qp *qp, const double *curvature, struct shift_search search) {
    int64_t n = qp->n;
    if (curvature)
        vector_copy(n * n, curvature, qp->set->qr.vectors);
    else
        qr_clear(&qp->set->qr);
    if (curvature && !qr_clear_with_metric(&qp->set->qr, search))
        return false;
    for (int64_t item = qp->items - 1; item >= 0; item--) {
        qp->norms[item] = item < qp->m ? vector_norm(n, qp->normals + item * n) : 1;
        if (!hold_is_tight(qp->holds[item]))
            continue;
        qp_locate(qp, item);
        if (qp_may_go_on(qp) && working_set_admits(qp->set, GUESS_INDEPENDENCE))
            working_set_append(qp->set, item);
        else
            qp->holds[item] = HOLD_NONE;
    }
    return true;
}
