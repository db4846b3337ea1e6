#include "methods/nonlinear/refit.h"

#include "core/vector.h"
#include "methods/nonlinear/linearize.h"
#include "methods/nonlinear/residuals.h"

/* The lengths of the descent. A long one finds the constraints that are only near. */
static const double lengths[] = {1e-6, 1e-3, 1};

static bool refit(const struct view *view, struct point *point, struct pool *pool) {
    struct quadratic projection;
    double *scale = pool_vector(pool, view->n), *rows = pool_vector(pool, view->m);
    struct point candidate = *point;
    candidate.y = pool_vector(pool, view->m);
    TRY(quadratic_create(&projection, view->run, view->n, view->m, pool));
    vector_fill(view->n, 1, scale);
    view_clamp_rows(view, point->rows, rows);
    linearize_limits(&projection, view, point->x, rows, scale, INFINITY);
    for (int64_t k = 0; k < COUNT_OF(lengths); k++) {
        double weight =
            lengths[k] / (view->objective_scale + vector_largest(view->n, point->gradient));
        linearize_slopes(&projection, view, point, scale, weight);
        if (!quadratic_factor(&projection, NULL) || !quadratic_solve(&projection))
            continue;
        for (int64_t i = 0; i < view->m; i++)
            candidate.y[i] = projection.multipliers[i] / weight;
        if (!(residuals_largest(view, point) <= residuals_largest(view, &candidate)))
            vector_copy(view->m, candidate.y, point->y);
    }
    return true;
}

bool refit_multipliers(const struct view *view, struct point *point) {
    struct pool pool = {.error = view->run->error};
    bool ok = refit(view, point, &pool);
    pool_free(&pool);
    return ok;
}
