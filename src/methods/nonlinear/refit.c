#include "methods/nonlinear/refit.h"

#include "core/vector.h"
#include "methods/nonlinear/linearize.h"
#include "methods/nonlinear/residuals.h"

/* The lengths of the descent. A long one finds the constraints that are only near. */
static const double lengths[] = {1e-6, 1e-3, 1};

static success refit(const struct scaled_nlp *nlp, struct nlp_point *point, struct arena *arena) {
    struct qp projection;
    double *scale = arena_vector(arena, nlp->n), *rows = arena_vector(arena, nlp->m);
    struct nlp_point candidate = *point;
    candidate.y = arena_vector(arena, nlp->m);
    TRY(qp_create(&projection, nlp->n, nlp->m, run_goes_on, nlp->run, arena));
    vector_fill(nlp->n, 1, scale);
    nlp_clamp_rows(nlp, point->rows, rows);
    linearize_limits(&projection, nlp, point->x, rows, scale, INFINITY);
    for (int64_t k = 0; k < COUNT_OF(lengths); k++) {
        double weight =
            lengths[k] / (nlp->objective_scale + vector_largest(nlp->n, point->gradient));
        linearize_slopes(&projection, nlp, point, scale, weight);
        if (!qp_factor(&projection, NULL, (struct shift_search){0}) || !qp_solve(&projection))
            continue;
        for (int64_t i = 0; i < nlp->m; i++)
            candidate.y[i] = projection.multipliers[i] / weight;
        if (!(residuals_largest(nlp, point) <= residuals_largest(nlp, &candidate)))
            vector_copy(nlp->m, candidate.y, point->y);
    }
    return OK;
}

success refit_multipliers(const struct scaled_nlp *nlp, struct nlp_point *point) {
    struct arena arena = {.error = nlp->run->error};
    success ok = refit(nlp, point, &arena);
    arena_free(&arena);
    return ok;
}
