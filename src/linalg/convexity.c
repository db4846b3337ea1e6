#include "linalg/convexity.h"

#include "linalg/dense.h"
#include "linalg/symmetric.h"
#include "model/expression/curvature.h"

enum { ROUNDED_ROWS = 10000, SMALL_ORDER = 200, LARGEST_DENSE_ORDER = 40000 };

static bool is_diagonally_dominant(const struct entries *q, const double *diagonal) {
    double others = 0;
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        if (k > 0 && q->items[k - 1].row != entry.row)
            others = 0;
        others += entry.row != entry.column ? fabs(entry.value) : 0;
        if (!(others / diagonal[entry.row] <= 1 + SUM_ROUNDING))
            return false;
    }
    return true;
}

/* Only the variables that Q couples need a factorization. This is the lower triangle among them,
 * scaled to a unit diagonal and shifted by the rounding. It is empty if an entry exceeds 1, which
 * shows at once that Q is indefinite. */
static success couple(const struct entries *q, const double *diagonal, int64_t n,
                      struct sparse *triangle, struct arena *arena) {
    int64_t *place = arena_allocate(arena, n, sizeof *place), size = 0, count = 0; /* from 1 */
    TRY(place);
    for (int64_t k = 0; k < q->count; k++)
        if (q->items[k].row != q->items[k].column && !place[q->items[k].row])
            place[q->items[k].row] = ++size;
    TRY(sparse_create(triangle, size, size, (q->count + size) / 2, arena));
    double shift = SUM_ROUNDING * (double)smaller(size, ROUNDED_ROWS);
    for (int64_t k = 0; k < q->count; k++) {
        struct entry entry = q->items[k];
        if (!place[entry.row] || entry.column > entry.row)
            continue;

        double value = entry.value / sqrt(diagonal[entry.row]) / sqrt(diagonal[entry.column]);

        if (!(fabs(value) <= 1 + shift)) {
            triangle->lines = 0;
            break;
        }
        triangle->indices[count] = (int32_t)(place[entry.column] - 1);
        triangle->values[count] = value + (entry.row == entry.column ? shift : 0);
        triangle->starts[place[entry.row]] = ++count;
    }
    return OK;
}

static success try_dense_cholesky(const struct sparse *triangle, bool *exists,
                                  struct arena *arena) {
    int64_t size = triangle->lines;
    TRY(memory_check_fits((double)size * (double)size * sizeof(double),
                          "the proof that Q is convex", arena->error));
    double *matrix = arena_matrix(arena, size, size);
    TRY(matrix);
    for (int64_t i = 0; i < size; i++)
        sparse_add_line(triangle, i, 1, matrix + i * size);
    *exists = dense_cholesky(size, matrix);
    return OK;
}

/* Without pivoting, an L D L' whose pivots are all positive is a Cholesky factorization. */
static success try_sparse_cholesky(const struct sparse *triangle, bool *exists,
                                   struct error *error) {
    struct inertia inertia = {0};
    struct symmetric *system = symmetric_create(triangle, PIVOTING_NONE, error);
    success ok = system && symmetric_factor(system, triangle->values, &inertia);
    symmetric_free(system);
    *exists = ok && !inertia.is_singular && inertia.negative == 0;
    return ok;
}

static success test_semidefinite(const struct entries *q, int64_t n, bool *holds,
                                 struct arena *arena) {
    double *diagonal = arena_vector(arena, n);
    TRY(diagonal);
    for (int64_t k = 0; k < q->count; k++)
        if (q->items[k].row == q->items[k].column)
            diagonal[q->items[k].row] = q->items[k].value;
    for (int64_t k = 0; k < q->count; k++)
        if (!(diagonal[q->items[k].row] > 0))
            return OK;
    *holds = is_diagonally_dominant(q, diagonal);
    if (*holds)
        return OK;
    struct sparse triangle;
    TRY(couple(q, diagonal, n, &triangle, arena));
    int64_t size = triangle.lines;
    if (size == 0)
        return OK;
    bool is_dense = size <= LARGEST_DENSE_ORDER && sparse_count(&triangle) >= size * size / 20;
    return size <= SMALL_ORDER || is_dense ? try_dense_cholesky(&triangle, holds, arena)
                                           : try_sparse_cholesky(&triangle, holds, arena->error);
}

success objective_prove_convex(const struct objective *objective, bool *convex,
                               struct error *error) {
    const struct problem *problem = objective->problem;
    struct arena arena = {.error = error};
    *convex = false;
    success ok = problem->callback.value ||
                 test_semidefinite(&objective->parts.quadratic, problem->columns, convex, &arena);
    arena_free(&arena);
    TRY(ok);
    return !*convex || terms_prove_convex(&problem->expression, &objective->parts.rest,
                                          problem->lower, problem->upper, convex, error);
}

/* The row is judged as the objective of a problem with the same variables. */
success row_prove_convex(const struct problem *problem, int64_t row, double sign, bool *convex,
                         struct error *error) {
    const struct problem alone = {.columns = problem->columns,
                                  .lower = problem->lower,
                                  .upper = problem->upper,
                                  .expression = problem->nonlinear[row].expression,
                                  .callback = problem->nonlinear[row].callback};
    struct objective objective = {.problem = &alone};
    success ok = polynomial_add(&objective.parts, &alone.expression, sign, error) &&
                 objective_prove_convex(&objective, convex, error);
    polynomial_free(&objective.parts);
    return ok;
}

success rows_prove_convex(const struct problem *problem, bool *convex, struct error *error) {
    *convex = true;
    for (int64_t i = 0; *convex && i < problem->nonlinear_count; i++) {
        if (isfinite(problem->nonlinear[i].upper))
            TRY(row_prove_convex(problem, i, 1, convex, error));
        if (*convex && isfinite(problem->nonlinear[i].lower))
            TRY(row_prove_convex(problem, i, -1, convex, error));
    }
    return OK;
}
