#include "methods/nonlinear/domain.h"

#include "core/vector.h"
#include "engines/active_set/qp.h"
#include "methods/nonlinear/multistart.h"

enum { DRAWS_PER_RADIUS = 10, RADII = 8 };

/* Leaves x alone if the rows contradict each other. */
static success project_on_linear_rows(const struct scaled_nlp *nlp, double *x,
                                      struct arena *arena) {
    const struct row_pool *pool = nlp->pool;
    int64_t n = nlp->n, m = pool->count;
    struct qp projection;
    TRY(qp_create(&projection, n, m, run_goes_on, nlp->run, arena));
    for (int64_t k = 0; k < m; k++) {
        struct row row = row_set_at(&pool->rows, k);
        row_expand(row, n, projection.normals + k * n);
        projection.lower[k] = row.lower - row_dot(row, x);
        projection.upper[k] = row.upper - row_dot(row, x);
        projection.noise[k] = PRODUCT_ROUNDING * row_magnitude(row, x);
    }
    vector_step(n, nlp->lower, -1, x, projection.lower + m);
    vector_step(n, nlp->upper, -1, x, projection.upper + m);
    if (qp_factor(&projection, NULL, (struct shift_search){0}) && qp_solve(&projection))
        for (int64_t j = 0; j < n; j++)
            x[j] = fmin(fmax(x[j] + projection.step[j], nlp->lower[j]), nlp->upper[j]);
    return OK;
}

static success search(struct scaled_nlp *nlp, struct nlp_point *point, struct arena *arena) {
    TRY(nlp->pool->count == 0 || project_on_linear_rows(nlp, point->x, arena));
    const double *center = arena_copy(arena, point->x, nlp->n, sizeof(double));
    TRY(arena_ok(arena));
    for (int draw = 0; !nlp_evaluate(nlp, point); draw++) {
        int decade = draw / DRAWS_PER_RADIUS;
        if (decade == RADII || !run_may_go_on(nlp->run))
            break;
        random_start(nlp->run->problem, center, FIRST_DOMAIN_RADIUS * pow(10, decade), draw,
                     point->x);
    }
    return OK;
}

success domain_enter(struct scaled_nlp *nlp, const double *x, struct nlp_point *point) {
    struct arena arena = {.error = nlp->run->error};
    vector_copy(nlp->n, x, point->x);
    success ok = nlp_evaluate(nlp, point) || search(nlp, point, &arena);
    arena_free(&arena);
    return ok;
}
