#include "methods/nonlinear/tangent.h"

#include "core/vector.h"

static const double independence = 1e-11;

bool tangent_create(struct tangent *tangent, const struct view *view, struct pool *pool) {
    *tangent = (struct tangent){.view = view,
                                .scale = pool_vector(pool, view->n),
                                .members = pool_allocate(pool, view->n, sizeof(int64_t)),
                                .norms = pool_vector(pool, view->m + view->n),
                                .normal = pool_vector(pool, view->n),
                                .coordinates = pool_vector(pool, view->n)};
    return basis_create(&tangent->basis, view->n, pool);
}

static void locate(struct tangent *tangent, const double *gradient) {
    for (int64_t j = 0; j < tangent->view->n; j++)
        tangent->normal[j] = gradient[j] * tangent->scale[j];
    basis_coordinates(&tangent->basis, tangent->normal, tangent->coordinates);
}

static void try_member(struct tangent *tangent, const struct point *point, int64_t item) {
    const struct view *view = tangent->view;
    struct basis *basis = &tangent->basis;
    if (item < view->m)
        locate(tangent, point_normal(view, point, item));
    for (int64_t k = 0; item >= view->m && k < view->n; k++)
        tangent->coordinates[k] = basis->vectors[k * view->n + item - view->m];
    tangent->norms[item] = vector_norm(view->n, tangent->coordinates);
    if (basis_distance(basis, tangent->coordinates) > independence * tangent->norms[item]) {
        tangent->members[basis->count] = item;
        basis_append(basis, tangent->coordinates);
    }
}

void tangent_span(struct tangent *tangent, const struct point *point, const enum hold *holds) {
    const struct view *view = tangent->view;
    for (int64_t j = 0; j < view->n; j++)
        tangent->scale[j] = fmax(1, fabs(point->x[j]));
    basis_clear(&tangent->basis);
    for (int64_t item = view->m + view->n - 1; item >= 0; item--)
        if (hold_is_tight(holds[item]) && run_may_go_on(view->run))
            try_member(tangent, point, item);
}

static bool is_equality(const struct view *view, int64_t item) {
    return item < view->m ? view->row_lower[item] == view->row_upper[item]
                          : view->lower[item - view->m] == view->upper[item - view->m];
}

/* The position of the multiplier that is most wrong; -1 if none is. */
static int64_t most_wrong(const struct tangent *tangent, const double *multipliers,
                          const enum hold *holds) {
    int64_t position = -1;
    double lowest = 0;
    for (int64_t k = 0; k < tangent->basis.count; k++) {
        int64_t item = tangent->members[k];
        double force = (holds[item] == HOLD_UPPER ? -1 : 1) * multipliers[k] * tangent->norms[item];
        if (force < lowest && !is_equality(tangent->view, item)) {
            lowest = force;
            position = k;
        }
    }
    return position;
}

void tangent_fit_multipliers(struct tangent *tangent, struct point *point, const enum hold *holds) {
    const struct view *view = tangent->view;
    struct basis *basis = &tangent->basis;
    double *multipliers = tangent->normal;
    locate(tangent, point->gradient);
    for (;;) {
        vector_copy(basis->count, tangent->coordinates, multipliers);
        basis_solve(basis, multipliers);
        int64_t position = most_wrong(tangent, multipliers, holds);
        if (position < 0 || !run_may_go_on(view->run))
            break;
        memmove(tangent->members + position, tangent->members + position + 1,
                (size_t)(basis->count - position - 1) * sizeof *tangent->members);
        basis_remove(basis, position, tangent->coordinates);
    }
    vector_fill(view->m, 0, point->y);
    for (int64_t k = 0; k < basis->count; k++)
        if (tangent->members[k] < view->m)
            point->y[tangent->members[k]] = multipliers[k];
}

void tangent_scale_hessian(const struct tangent *tangent, const double *hessian, double *scaled) {
    int64_t n = tangent->view->n;
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++)
            scaled[i * n + j] = hessian[i * n + j] * (tangent->scale[i] * tangent->scale[j]);
}

void holds_guess(const struct view *view, const struct point *point, enum hold *holds) {
    for (int64_t i = 0; i < view->m; i++) {
        double y = point->y[i];
        bool at_lower = is_equality(view, i) || (y > 0 && isfinite(view->row_lower[i]));
        bool at_upper = y < 0 && isfinite(view->row_upper[i]);
        holds[i] = at_lower ? HOLD_LOWER : at_upper ? HOLD_UPPER : HOLD_NONE;
    }
    for (int64_t j = 0; j < view->n; j++)
        holds[view->m + j] = point->x[j] <= view->lower[j]   ? HOLD_LOWER
                             : point->x[j] >= view->upper[j] ? HOLD_UPPER
                                                             : HOLD_NONE;
}
