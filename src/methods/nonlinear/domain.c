#include "methods/nonlinear/domain.h"

#include "core/vector.h"
#include "engines/active_set/qp.h"
#include "methods/nonlinear/random_start.h"

enum { DRAWS_PER_RADIUS = 10, RADII = 8 };

static const double first_radius = 1e-2, rounding = 4e-16;

/* Leaves x alone if the rows contradict each other. */
static bool project_on_linear_rows(const struct view *view, double *x, struct pool *pool) {
    const struct roster *roster = view->roster;
    int64_t n = view->n, m = roster->count;
    struct quadratic projection;
    TRY(quadratic_create(&projection, view->run, n, m, pool));
    vector_copy(m * n, roster->entries, projection.normals);
    for (int64_t k = 0; k < m; k++) {
        double product = vector_dot(n, roster_entries(roster, k), x);
        projection.lower[k] = roster->rows[k].lower - product;
        projection.upper[k] = roster->rows[k].upper - product;
        projection.noise[k] = rounding * vector_dot_magnitude(n, roster_entries(roster, k), x);
    }
    vector_step(n, view->lower, -1, x, projection.lower + m);
    vector_step(n, view->upper, -1, x, projection.upper + m);
    if (quadratic_factor(&projection, NULL) && quadratic_solve(&projection))
        for (int64_t j = 0; j < n; j++)
            x[j] = fmin(fmax(x[j] + projection.step[j], view->lower[j]), view->upper[j]);
    return true;
}

static bool search(struct view *view, struct point *point, struct pool *pool) {
    TRY(view->roster->count == 0 || project_on_linear_rows(view, point->x, pool));
    const double *center = pool_copy(pool, point->x, view->n, sizeof(double));
    TRY(pool_ok(pool));
    for (int draw = 0; !view_evaluate(view, point); draw++) {
        int decade = draw / DRAWS_PER_RADIUS;
        if (decade == RADII || !run_may_go_on(view->run))
            break;
        scatter(view->run->problem, center, first_radius * pow(10, decade), draw, point->x);
    }
    return true;
}

bool domain_enter(struct view *view, const double *x, struct point *point) {
    struct pool pool = {.error = view->run->error};
    vector_copy(view->n, x, point->x);
    bool ok = view_evaluate(view, point) || search(view, point, &pool);
    pool_free(&pool);
    return ok;
}
