#include "methods/nonlinear/tangent.h"

#include "core/vector.h"

success tangent_create(struct tangent *tangent, const struct scaled_nlp *nlp, struct arena *arena) {
    *tangent = (struct tangent){.nlp = nlp,
                                .scale = arena_vector(arena, nlp->n),

                                .norms = arena_vector(arena, nlp->m + nlp->n),
                                .normal = arena_vector(arena, nlp->n)};
    return working_set_create(&tangent->set, nlp->n, arena);
}

static void locate(struct tangent *tangent, const double *gradient) {
    for (int64_t j = 0; j < tangent->nlp->n; j++)
        tangent->normal[j] = gradient[j] * tangent->scale[j];
    qr_coordinates(&tangent->set.qr, tangent->normal, tangent->set.coordinates);
}

static void try_member(struct tangent *tangent, const struct nlp_point *point, int64_t item) {
    const struct scaled_nlp *nlp = tangent->nlp;
    struct qr *qr = &tangent->set.qr;
    if (item < nlp->m)
        locate(tangent, point_normal(nlp, point, item));
    for (int64_t k = 0; item >= nlp->m && k < nlp->n; k++)
        tangent->set.coordinates[k] = qr->vectors[k * nlp->n + item - nlp->m];
    tangent->norms[item] = vector_norm(nlp->n, tangent->set.coordinates);
    if (working_set_admits(&tangent->set, TANGENT_INDEPENDENCE))
        working_set_append(&tangent->set, item);
}

void tangent_span(struct tangent *tangent, const struct nlp_point *point, const enum hold *holds) {
    const struct scaled_nlp *nlp = tangent->nlp;
    for (int64_t j = 0; j < nlp->n; j++)
        tangent->scale[j] = fmax(1, fabs(point->x[j]));
    qr_clear(&tangent->set.qr);
    for (int64_t item = nlp->m + nlp->n - 1; item >= 0; item--)
        if (hold_is_tight(holds[item]) && run_may_go_on(nlp->run))
            try_member(tangent, point, item);
}

static bool is_equality(const struct scaled_nlp *nlp, int64_t item) {
    return item < nlp->m ? nlp->row_lower[item] == nlp->row_upper[item]
                         : nlp->lower[item - nlp->m] == nlp->upper[item - nlp->m];
}

/* The position of the multiplier that is most wrong; -1 if none is. */
static int64_t most_wrong(const struct tangent *tangent, const double *multipliers,
                          const enum hold *holds) {
    int64_t position = -1;
    double lowest = 0;
    for (int64_t k = 0; k < tangent->set.qr.count; k++) {
        int64_t item = tangent->set.members[k];
        double force = (holds[item] == HOLD_UPPER ? -1 : 1) * multipliers[k] * tangent->norms[item];
        if (force < lowest && !is_equality(tangent->nlp, item)) {
            lowest = force;
            position = k;
        }
    }
    return position;
}

void tangent_fit_multipliers(struct tangent *tangent, struct nlp_point *point,
                             const enum hold *holds) {
    const struct scaled_nlp *nlp = tangent->nlp;
    struct qr *qr = &tangent->set.qr;
    double *multipliers = tangent->normal;
    locate(tangent, point->gradient);
    for (;;) {
        vector_copy(qr->count, tangent->set.coordinates, multipliers);
        qr_solve(qr, multipliers);
        int64_t position = most_wrong(tangent, multipliers, holds);
        if (position < 0 || !run_may_go_on(nlp->run))
            break;
        working_set_remove(&tangent->set, position);
    }
    vector_fill(nlp->m, 0, point->y);
    for (int64_t k = 0; k < qr->count; k++)
        if (tangent->set.members[k] < nlp->m)
            point->y[tangent->set.members[k]] = multipliers[k];
}

void tangent_scale_hessian(const struct tangent *tangent, const double *hessian, double *scaled) {
    int64_t n = tangent->nlp->n;
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++)
            scaled[i * n + j] = hessian[i * n + j] * (tangent->scale[i] * tangent->scale[j]);
}

void holds_guess(const struct scaled_nlp *nlp, const struct nlp_point *point, enum hold *holds) {
    for (int64_t i = 0; i < nlp->m; i++) {
        double y = point->y[i];
        bool at_lower = is_equality(nlp, i) || (y > 0 && isfinite(nlp->row_lower[i]));
        bool at_upper = y < 0 && isfinite(nlp->row_upper[i]);
        holds[i] = at_lower ? HOLD_LOWER : at_upper ? HOLD_UPPER : HOLD_NONE;
    }
    for (int64_t j = 0; j < nlp->n; j++)
        holds[nlp->m + j] = point->x[j] <= nlp->lower[j]   ? HOLD_LOWER
                            : point->x[j] >= nlp->upper[j] ? HOLD_UPPER
                                                           : HOLD_NONE;
}
