#include "methods/sqp/convexify.h"

#include "core/vector.h"
#include "linalg/dense.h"
#include "linalg/envelope.h"

/* Past this order, eigenvalues cost too much, and the whole diagonal is shifted instead. */
enum { LARGEST_REFLECTED = 150 };

static const double rounding = 1e-14;

/* The coupling of the two kinds of direction is dropped if it would take curvature this many times
 * the Hessian's to outweigh it. */
static const double strongest_coupling = 1e6;

struct square {
    int64_t order;
    double *entries;
};

static void add_to_diagonal(struct square matrix, double shift) {
    for (int64_t j = 0; j < matrix.order; j++)
        matrix.entries[j * matrix.order + j] += shift;
}

/* Leaves the Cholesky factor in `factor`. */
static bool is_definite(struct square matrix, double shift, double *factor) {
    vector_copy(matrix.order * matrix.order, matrix.entries, factor);
    add_to_diagonal((struct square){matrix.order, factor}, shift);
    return matrix.order == 0 || envelope_cholesky(matrix.order, factor);
}

static bool reflect(struct square matrix, double least, double *vectors, struct pool *pool) {
    int64_t n = matrix.order;
    double *values = pool_vector(pool, n);
    vector_copy(n * n, matrix.entries, vectors);
    TRY(values && dense_eigen(n, vectors, values, pool->error));
    for (int64_t k = 0; k < n && values[k] < 0; k++)
        for (int64_t i = 0; i < n; i++)
            vector_step(n, matrix.entries + i * n, -2 * values[k] * vectors[k * n + i],
                        vectors + k * n, matrix.entries + i * n);
    add_to_diagonal(matrix, fmax(least, rounding * vector_largest(n, values)));
    return true;
}

/* Bisects the exponent of the least shift that will do, and takes more than that. Gershgorin's
 * discs give a shift that is enough, and the diagonal one that is not. */
static void shift(struct square matrix, double least, double *factor) {
    int64_t n = matrix.order;
    double low = fmax(least, rounding * vector_largest(n * n, matrix.entries)), high = low;
    for (int64_t i = 0; i < n; i++) {
        double diagonal = matrix.entries[i * n + i], sum = -fabs(diagonal);
        for (int64_t j = 0; j < n; j++)
            sum += fabs(matrix.entries[i * n + j]);
        low = fmax(low, -diagonal);
        high = fmax(high, sum - diagonal);
    }
    while (high > 4 * low) {
        double middle = fmax(sqrt(low) * sqrt(high), high / 100);
        if (is_definite(matrix, middle, factor))
            high = middle;
        else
            low = middle;
    }
    add_to_diagonal(matrix, 1.5 * high);
}

/* If the matrix was definite already, `factor` is left with its Cholesky factor. */
static bool make_definite(struct square matrix, double least, double *factor, bool *was_definite,
                          struct pool *pool) {
    *was_definite = is_definite(matrix, least / 2, factor);
    if (*was_definite)
        add_to_diagonal(matrix, least);
    else if (matrix.order > LARGEST_REFLECTED)
        shift(matrix, least, factor);
    else
        return reflect(matrix, least, factor, pool);
    return true;
}

/* Copies a diagonal block out of the whole, or back into it. */
static void copy_block(struct square whole, int64_t first, struct square block, bool back) {
    for (int64_t i = 0; i < block.order; i++) {
        double *inside = whole.entries + (first + i) * whole.order + first;
        double *outside = block.entries + i * block.order;
        vector_copy(block.order, back ? outside : inside, back ? inside : outside);
    }
}

/* coupling = C A^-1 C', where A is the block along the held vectors and C the block beside it. */
static void measure_coupling(struct square whole, const double *factor, struct square coupling,
                             double *work) {
    int64_t n = whole.order, held = coupling.order;
    for (int64_t i = 0; i < held && held < n; i++) {
        vector_copy(n - held, whole.entries + i * n + held, work);
        dense_cholesky_solve(n - held, factor, work);
        for (int64_t k = 0; k <= i; k++)
            coupling.entries[i * held + k] = coupling.entries[k * held + i] =
                dense_dot(n - held, whole.entries + k * n + held, work);
    }
}

static void drop_coupling(struct square whole, struct square coupling) {
    int64_t n = whole.order, held = coupling.order;
    vector_fill(held * held, 0, coupling.entries);
    for (int64_t i = 0; i < held; i++)
        for (int64_t j = held; j < n; j++)
            whole.entries[i * n + j] = whole.entries[j * n + i] = 0;
}

/* The whole is definite if the block along the held vectors is, and its Schur complement. */
static bool convexify_blocks(struct square whole, int64_t held, double least, double *work,
                             struct pool *pool) {
    int64_t n = whole.order, size = held * held;
    struct square along = {n - held, pool_matrix(pool, n - held, n - held)};
    struct square across = {held, pool_vector(pool, size)};
    struct square coupling = {held, pool_vector(pool, size)};
    double *row = pool_vector(pool, n), largest = vector_largest(n * n, whole.entries);
    bool was_definite = false;
    TRY(pool_ok(pool));
    least = fmax(least, rounding * largest);
    copy_block(whole, held, along, false);
    TRY(make_definite(along, least, work, &was_definite, pool));
    copy_block(whole, held, along, true);
    if (was_definite)
        measure_coupling(whole, work, coupling, row);
    if (!was_definite || !(vector_largest(size, coupling.entries) <= strongest_coupling * largest))
        drop_coupling(whole, coupling);
    copy_block(whole, 0, across, false);
    vector_step(size, across.entries, -1, coupling.entries, across.entries);
    least = fmax(least, rounding * vector_largest(size, coupling.entries));
    TRY(make_definite(across, least, work, &was_definite, pool));
    vector_step(size, across.entries, 1, coupling.entries, across.entries);
    copy_block(whole, 0, across, true);
    return true;
}

static bool convexify_rotated(const struct basis *held, double least, double *hessian,
                              struct pool *pool) {
    int64_t n = held->n;
    double *rotated = pool_matrix(pool, n, n), *work = pool_matrix(pool, n, n);
    double *back = pool_matrix(pool, n, n);
    TRY(pool_ok(pool));
    dense_congruence(n, n, held->vectors, hessian, work, rotated);
    TRY(convexify_blocks((struct square){n, rotated}, held->count, least, work, pool));
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++)
            back[j * n + i] = held->vectors[i * n + j];
    dense_congruence(n, n, back, rotated, work, hessian);
    return true;
}

bool convexify(const struct basis *held, double least, double *hessian, struct error *error) {
    struct pool pool = {.error = error};
    struct square whole = {held->n, hessian};
    double *factor = pool_matrix(&pool, held->n, held->n);
    bool ok = pool_ok(&pool), was_definite = false;
    if (ok && held->count == 0)
        ok = make_definite(whole, least, factor, &was_definite, &pool);
    else if (ok && is_definite(whole, least / 2, factor))
        add_to_diagonal(whole, least);
    else if (ok)
        ok = convexify_rotated(held, least, hessian, &pool);
    pool_free(&pool);
    return ok;
}
