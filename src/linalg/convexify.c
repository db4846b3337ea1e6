#include "linalg/convexify.h"

#include "core/vector.h"
#include "linalg/dense.h"
#include "linalg/envelope.h"
#include "linalg/qr_update.h"

/* Past this order, eigenvalues cost too much, and the whole diagonal is shifted instead. */
enum { LARGEST_REFLECTED = 150 };

/* The coupling of the two kinds of direction is dropped if it would take curvature this many times
 * the Hessian's to outweigh it. */
static const double strongest_coupling = 1e6;

struct square_matrix {
    int64_t order;
    double *entries;
};

static void add_to_diagonal(struct square_matrix matrix, double shift) {
    for (int64_t j = 0; j < matrix.order; j++)
        matrix.entries[j * matrix.order + j] += shift;
}

/* A failed factorization has left the upper triangle as it was. */
double convexify_by_shift(int64_t n, double *a, struct shift_search search, double *work) {
    for (int64_t j = 0; j < n; j++)
        work[j] = a[j * n + j];
    for (double shift = search.first;; shift = search.next, search.next *= search.growth) {
        for (int64_t j = 0; j < n; j++)
            a[j * n + j] = work[j] + shift * (search.weights ? search.weights[j] : 1);
        if (n == 0 || envelope_cholesky(n, a))
            return shift;
        if (!(search.next > 0 && isfinite(search.next)))
            return NAN;
        for (int64_t i = 0; i < n; i++)
            for (int64_t j = 0; j < i; j++)
                a[i * n + j] = a[j * n + i];
    }
}

/* Works on a copy, and leaves its Cholesky factor in `factor`, which has room for one more row. */
static double find_shift(struct square_matrix matrix, struct shift_search search, double *factor) {
    int64_t size = matrix.order * matrix.order;
    vector_copy(size, matrix.entries, factor);
    return convexify_by_shift(matrix.order, factor, search, factor + size);
}

static bool is_definite(struct square_matrix matrix, double shift, double *factor) {
    return !isnan(find_shift(matrix, (struct shift_search){.first = shift}, factor));
}

static success reflect(struct square_matrix matrix, double least, double *vectors,
                       struct arena *arena) {
    int64_t n = matrix.order;
    double *values = arena_vector(arena, n);
    vector_copy(n * n, matrix.entries, vectors);
    TRY(values && dense_eigen(n, vectors, values, arena->error));
    for (int64_t k = 0; k < n && values[k] < 0; k++)
        for (int64_t i = 0; i < n; i++)
            vector_step(n, matrix.entries + i * n, -2 * values[k] * vectors[k * n + i],
                        vectors + k * n, matrix.entries + i * n);
    add_to_diagonal(matrix, fmax(least, SUM_ROUNDING * vector_largest(n, values)));
    return OK;
}

/* Finds the least shift that will do, coarsely and then to a factor of 4, and takes more than
 * that. */
static void shift(struct square_matrix matrix, double least, double *factor) {
    int64_t n = matrix.order;
    double low = fmax(least, SUM_ROUNDING * vector_largest(n * n, matrix.entries));
    for (int64_t j = 0; j < n; j++)
        low = fmax(low, -matrix.entries[j * n + j]);
    double found = find_shift(matrix, (struct shift_search){4 * low, 256 * low, 64, NULL}, factor);
    if (found > 4 * low)
        found = find_shift(matrix, (struct shift_search){found / 16, found / 4, 4, NULL}, factor);
    add_to_diagonal(matrix, 1.5 * found);
}

/* If the matrix was definite already, `factor` is left with its Cholesky factor. */
static success make_definite(struct square_matrix matrix, double least, double *factor,
                             bool *was_definite, struct arena *arena) {
    *was_definite = is_definite(matrix, least / 2, factor);
    if (*was_definite)
        add_to_diagonal(matrix, least);
    else if (matrix.order > LARGEST_REFLECTED)
        shift(matrix, least, factor);
    else
        return reflect(matrix, least, factor, arena);
    return OK;
}

/* Copies a diagonal block out of the whole, or back into it. */
static void copy_block(struct square_matrix whole, int64_t first, struct square_matrix block,
                       bool back) {
    for (int64_t i = 0; i < block.order; i++) {
        double *inside = whole.entries + (first + i) * whole.order + first;
        double *outside = block.entries + i * block.order;
        vector_copy(block.order, back ? outside : inside, back ? inside : outside);
    }
}

/* coupling = C A^-1 C', where A is the block along the held vectors and C the block beside it. */
static void measure_coupling(struct square_matrix whole, const double *factor,
                             struct square_matrix coupling, double *work) {
    int64_t n = whole.order, held = coupling.order;
    for (int64_t i = 0; i < held && held < n; i++) {
        vector_copy(n - held, whole.entries + i * n + held, work);
        dense_cholesky_solve(n - held, factor, work);
        for (int64_t k = 0; k <= i; k++)
            coupling.entries[i * held + k] = coupling.entries[k * held + i] =
                dense_dot(n - held, whole.entries + k * n + held, work);
    }
}

static void drop_coupling(struct square_matrix whole, struct square_matrix coupling) {
    int64_t n = whole.order, held = coupling.order;
    vector_fill(held * held, 0, coupling.entries);
    for (int64_t i = 0; i < held; i++)
        for (int64_t j = held; j < n; j++)
            whole.entries[i * n + j] = whole.entries[j * n + i] = 0;
}

/* The whole is definite if the block along the held vectors is, and its Schur complement. */
static success convexify_blocks(struct square_matrix whole, int64_t held, double least,
                                double *work, struct arena *arena) {
    int64_t n = whole.order, size = held * held;
    struct square_matrix along = {n - held, arena_matrix(arena, n - held, n - held)};
    struct square_matrix across = {held, arena_vector(arena, size)};
    struct square_matrix coupling = {held, arena_vector(arena, size)};
    double *row = arena_vector(arena, n), largest = vector_largest(n * n, whole.entries);
    bool was_definite = false;
    TRY(arena_ok(arena));
    least = fmax(least, SUM_ROUNDING * largest);
    copy_block(whole, held, along, false);
    TRY(make_definite(along, least, work, &was_definite, arena));
    copy_block(whole, held, along, true);
    if (was_definite)
        measure_coupling(whole, work, coupling, row);
    if (!was_definite || !(vector_largest(size, coupling.entries) <= strongest_coupling * largest))
        drop_coupling(whole, coupling);
    copy_block(whole, 0, across, false);
    vector_step(size, across.entries, -1, coupling.entries, across.entries);
    least = fmax(least, SUM_ROUNDING * vector_largest(size, coupling.entries));
    TRY(make_definite(across, least, work, &was_definite, arena));
    vector_step(size, across.entries, 1, coupling.entries, across.entries);
    copy_block(whole, 0, across, true);
    return OK;
}

static success convexify_rotated(const struct qr *held, double least, double *hessian,
                                 struct arena *arena) {
    int64_t n = held->n;
    double *rotated = arena_matrix(arena, n, n), *work = arena_matrix(arena, n + 1, n);
    double *back = arena_matrix(arena, n, n);
    TRY(arena_ok(arena));
    dense_congruence(n, n, held->vectors, hessian, work, rotated);
    TRY(convexify_blocks((struct square_matrix){n, rotated}, held->count, least, work, arena));
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++)
            back[j * n + i] = held->vectors[i * n + j];
    dense_congruence(n, n, back, rotated, work, hessian);
    return OK;
}

success convexify_reduced(const struct qr *held, double least, double *hessian,
                          struct error *error) {
    struct arena arena = {.error = error};
    struct square_matrix whole = {held->n, hessian};
    double *factor = arena_matrix(&arena, held->n + 1, held->n);
    bool ok = arena_ok(&arena), was_definite = false;
    if (ok && held->count == 0)
        ok = make_definite(whole, least, factor, &was_definite, &arena);
    else if (ok && is_definite(whole, least / 2, factor))
        add_to_diagonal(whole, least);
    else if (ok)
        ok = convexify_rotated(held, least, hessian, &arena);
    arena_free(&arena);
    return ok;
}
