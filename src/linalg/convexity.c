#include "linalg/convexity.h"

#include "linalg/dense.h"
#include "model/expression/curvature.h"

/* With its diagonal scaled to 1, a semidefinite Q that was rounded may have an eigenvalue this far
 * below zero, for each of its rows. */
static const double rounding = 1e-14;

enum { LARGEST_FACTORED = 10000 };

/* Only the variables that Q couples need a factorization. `place` gives each one's row in it, plus
 * one. */
static bool factor_coupled(const struct entries *q, const double *diagonal, const int64_t *place,
                           int64_t size, struct pool *pool) {
    double *matrix = pool_matrix(pool, size, size);
    TRY(matrix);
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        if (place[entry.row])
            matrix[(place[entry.row] - 1) * size + place[entry.column] - 1] =
                entry.value / sqrt(diagonal[entry.row]) / sqrt(diagonal[entry.column]) +
                (entry.row == entry.column ? rounding * (double)size : 0);
    }
    return dense_cholesky(size, matrix);
}

static bool is_semidefinite(const struct entries *q, int64_t n, struct pool *pool) {
    double *diagonal = pool_vector(pool, n);
    int64_t *place = pool_allocate(pool, n, sizeof *place), size = 0;
    TRY(pool_ok(pool));
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        if (entry.row == entry.column)
            diagonal[entry.row] = entry.value;
        else if (!place[entry.row])
            place[entry.row] = ++size;
    }
    for (int64_t k = 0; k < q->count; k++)
        TRY(diagonal[q->items[k].row] > 0 && diagonal[q->items[k].column] > 0);
    return size == 0 ||
           (size <= LARGEST_FACTORED && factor_coupled(q, diagonal, place, size, pool));
}

bool objective_prove_convex(const struct objective *objective, bool *convex, struct error *error) {
    const struct problem *problem = objective->problem;
    struct pool pool = {.error = error};
    *convex = !problem->callback.value &&
              is_semidefinite(&objective->parts.quadratic, problem->columns, &pool);
    bool allocated = pool_ok(&pool);
    pool_free(&pool);
    TRY(allocated);
    return !*convex || terms_prove_convex(&problem->expression, &objective->parts.rest,
                                          problem->lower, problem->upper, convex, error);
}
