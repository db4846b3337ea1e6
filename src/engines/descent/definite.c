#include "engines/descent/definite.h"

#include "core/vector.h"
#include "linalg/convexify.h"
#include "linalg/dense.h"

success definite_create(struct definite *definite, int64_t n, struct arena *arena) {
    *definite = (struct definite){.n = n,
                                  .matrix = arena_matrix(arena, n, n),
                                  .weights = arena_vector(arena, n),
                                  .free = arena_allocate(arena, n, sizeof(int64_t)),
                                  .factor = arena_matrix(arena, n, n),
                                  .work = arena_matrix(arena, 2, n),
                                  .latest_shift = FIRST_SHIFT};
    return arena_ok(arena);
}

void definite_select(struct definite *definite, const bool *held, const double *x) {
    definite->count = 0;
    for (int64_t j = 0; j < definite->n; j++) {
        definite->weights[j] = 1 / fmax(1, x[j] * x[j]);
        if (!held || !held[j])
            definite->free[definite->count++] = j;
    }
}

void definite_gather(struct definite *definite) {
    int64_t count = definite->count;
    for (int64_t a = 0; a < count; a++) {
        const double *row = definite->matrix + definite->free[a] * definite->n;
        for (int64_t b = 0; b < count; b++)
            definite->factor[a * count + b] = row[definite->free[b]];
    }
}

static double factor_with(struct definite *definite, struct shift_search search) {
    int64_t count = definite->count;
    double *weights = definite->work + definite->n;
    definite_gather(definite);
    for (int64_t a = 0; a < count; a++) {
        definite->factor[a * count + a] += ENTRY_ROUNDING * fabs(definite->factor[a * count + a]);
        weights[a] = definite->weights[definite->free[a]];
    }
    search.weights = weights;
    return convexify_by_shift(count, definite->factor, search, definite->work);
}

bool definite_try(struct definite *definite, double shift) {
    return !isnan(factor_with(definite, (struct shift_search){.first = shift}));
}

bool definite_factor(struct definite *definite, double least) {
    double next = fmax(fmax(2 * least, definite->latest_shift / 4), LEAST_SHIFT);
    double shift = factor_with(definite, (struct shift_search){least, next, 4, NULL});
    if (shift > least)
        definite->latest_shift = shift;
    return !isnan(shift);
}

void definite_solve(const struct definite *definite, const double *right, double *result) {
    for (int64_t a = 0; a < definite->count; a++)
        definite->work[a] = right[definite->free[a]];
    if (definite->count > 0)
        dense_cholesky_solve(definite->count, definite->factor, definite->work);
    vector_fill(definite->n, 0, result);
    for (int64_t a = 0; a < definite->count; a++)
        result[definite->free[a]] = definite->work[a];
}

void add_outer_product(int64_t n, double weight, const double *vector, double *matrix) {
    for (int64_t j = 0; j < n && weight != 0; j++)
        if (vector[j] != 0)
            vector_step(n, matrix + j * n, weight * vector[j], vector, matrix + j * n);
}
