#include "tall/master/step_qp.h"

#include "core/vector.h"

/* A row that depends on the face inherits the rounding of the rows that it depends on. Since the
 * origin is feasible, nothing else can keep it from holding. */
static bool is_rounding(const struct qp *qp, int64_t item, double gap, double dependence) {
    if (dependence > 0)
        return isinf(dependence) ||
               gap <= fmin(ENTRY_ROUNDING * dependence, 10 * EXCHANGE_TOLERANCE) * qp->length;
    if (gap > 2 * EXCHANGE_TOLERANCE * qp->length)
        return false;
    const struct step_qp *posed = (const struct step_qp *)qp;
    const struct shortlist_item *row = &posed->list->items[item];
    if (gap <= fmin(ENTRY_ROUNDING * qp->length, LARGEST_EXCUSE / row->norm))
        return true;
    const double *normal = shortlist_normal(posed->list, item);
    double terms = vector_dot_magnitude(qp->n, normal, posed->origin) +
                   vector_dot_magnitude(qp->n, normal, qp->step);
    return gap <= EXCHANGE_TOLERANCE * fmin(terms, 1 / row->norm + fabs(row->limit)) +
                      2 * ENTRY_ROUNDING * terms;
}

/* An equality that is not held depends on those that are, and is left out. */
void step_qp_move_origin(struct step_qp *posed, const double *origin) {
    struct qp *qp = &posed->qp;
    posed->origin = origin;
    qp->origin_length = vector_norm(qp->n, origin);
    shortlist_slacks(posed->list, origin, qp->lower);
    for (int64_t i = 0; i < qp->m; i++) {
        bool is_equality = posed->list->items[i].is_equality;
        qp->lower[i] = is_equality && qp->holds[i] == HOLD_NONE ? -INFINITY : -qp->lower[i];
        qp->upper[i] = is_equality && qp->holds[i] != HOLD_NONE ? qp->lower[i] : INFINITY;
    }
}

success step_qp_create(struct step_qp *posed, struct shortlist *list, const double *origin,
                       double *step, struct arena *arena) {
    struct qp *qp = &posed->qp;
    *qp = (struct qp){list->width,
                      list->count,
                      list->count,
                      .normals = list->normals,
                      .is_rounding = is_rounding,
                      .independence = EXCHANGE_INDEPENDENCE};
    qp->step = step;
    posed->list = list;
    TRY(qp_allocate(qp, arena));
    vector_fill(qp->m, 1, qp->norms);
    for (int64_t i = 0; i < qp->m; i++)
        qp->holds[i] = list->items[i].is_active ? HOLD_LOWER : HOLD_NONE;
    step_qp_move_origin(posed, origin);
    return OK;
}

void step_qp_mark_active(const struct step_qp *posed) {
    for (int64_t i = 0; i < posed->qp.m; i++)
        posed->list->items[i].is_active = posed->qp.holds[i] != HOLD_NONE;
}

/* The origin may be feasible only within tolerance, in a set that is empty by a hair. Constraints
 * that it clearly violates are moved out to it, or the multipliers would grow without limit. */
static void relax_to_origin(struct qp *qp) {
    for (int64_t i = 0; i < qp->m; i++)
        if (qp->lower[i] > 10 * ENTRY_ROUNDING * qp->origin_length && isinf(qp->upper[i]))
            qp->lower[i] = 0;
}

success dual_exchange(const struct dual_problem *problem, double *step, double *multipliers,
                      bool *is_feasible) {
    struct face *face = problem->face;
    struct arena arena = {.error = face->list->error};
    struct step_qp posed;
    struct qp *qp = &posed.qp;
    double *gradient = arena_copy(&arena, problem->gradient, face->list->width, sizeof *gradient);
    success ok = step_qp_create(&posed, face->list, problem->origin, step, &arena);
    if (ok) {
        qp->gradient = gradient;
        qp->set = &face->set;
        qp->exchanged = problem->exchanged;
        qp->user = problem->user;
        qp->vertex_length = problem->vertex_length;
        relax_to_origin(qp);
        *is_feasible = qp_solve(qp);
        step_qp_mark_active(&posed);
        for (int64_t k = 0; k < face_size(face); k++)
            multipliers[k] = qp->multipliers[face->set.members[k]];
    }
    arena_free(&arena);
    return ok;
}
