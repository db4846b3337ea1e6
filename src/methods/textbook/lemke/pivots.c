#include "methods/textbook/lemke/pivots.h"

#include "core/vector.h"
#include "linalg/dense.h"

success pivots_create(struct pivots *pivots, const struct complementarity *problem,
                      struct arena *arena) {
    int64_t size = problem->size;
    *pivots = (struct pivots){.problem = problem,
                              .size = size,
                              .cover = arena_vector(arena, size),
                              .basic = arena_allocate(arena, size, sizeof(int64_t)),
                              .values = arena_vector(arena, size),
                              .inverse = arena_matrix(arena, size, size),
                              .column = arena_vector(arena, size),
                              .given = arena_vector(arena, size),
                              .residual = arena_vector(arena, size),
                              .rows = arena_allocate(arena, 2 * size + 1, sizeof(int64_t))};
    return arena_ok(arena);
}

void pivots_reset(struct pivots *pivots) {
    int64_t size = pivots->size;
    vector_fill(size * size, 0, pivots->inverse);
    vector_copy(size, pivots->problem->q, pivots->values);
    for (int64_t i = 0; i < size; i++) {
        pivots->basic[i] = i;
        pivots->inverse[i * size + i] = 1;
    }
}

static void add_column(const struct pivots *pivots, int64_t variable, double factor, double *sum) {
    if (variable < pivots->size)
        sum[variable] += factor;
    else if (variable < 2 * pivots->size)
        sparse_add_line(&pivots->problem->columns, variable - pivots->size, -factor, sum);
    else
        vector_step(pivots->size, sum, -factor, pivots->cover, sum);
}

/* One step of refinement on the solution of  basis * x = given. Returns the residual that it met.
 */
static double refine(struct pivots *pivots, const double *given, double *x) {
    int64_t size = pivots->size;
    vector_copy(size, given, pivots->residual);
    for (int64_t i = 0; i < size; i++)
        if (x[i] != 0)
            add_column(pivots, pivots->basic[i], -x[i], pivots->residual);
    for (int64_t i = 0; i < size; i++)
        x[i] += dense_dot(size, pivots->inverse + i * size, pivots->residual);
    return vector_largest(size, pivots->residual) / (1 + vector_largest(size, x));
}

double pivots_refine(struct pivots *pivots) {
    return refine(pivots, pivots->problem->q, pivots->values);
}

static void solve_column(struct pivots *pivots, int64_t variable) {
    int64_t size = pivots->size;
    vector_fill(size, 0, pivots->given);
    vector_fill(size, 0, pivots->column);
    add_column(pivots, variable, 1, pivots->given);
    for (int64_t k = 0; k < size; k++)
        for (int64_t i = 0; pivots->given[k] != 0 && i < size; i++)
            pivots->column[i] += pivots->inverse[i * size + k] * pivots->given[k];
}

void pivots_exchange(struct pivots *pivots, int64_t row, int64_t entering) {
    int64_t size = pivots->size;
    double *pivot_row = pivots->inverse + row * size;
    vector_scale(size, 1 / pivots->column[row], pivot_row);
    pivots->values[row] /= pivots->column[row];
    pivots->basic[row] = entering;
    for (int64_t i = 0; i < size; i++) {
        double factor = pivots->column[i], *other = pivots->inverse + i * size;
        if (i == row || fabs(factor) < LEMKE_DUST)
            continue;
        vector_step(size, other, -factor, pivot_row, other);
        pivots->values[i] -= factor * pivots->values[row];
    }
}

bool pivots_reinvert(struct pivots *pivots) {
    int64_t size = pivots->size, *is_wanted = pivots->rows;
    memset(is_wanted, 0, (size_t)(2 * size + 1) * sizeof *is_wanted);
    for (int64_t i = 0; i < size; i++)
        if (is_wanted[pivots->basic[i]]++ != 0)
            return false;
    pivots_reset(pivots);
    for (int64_t variable = size; variable <= 2 * size; variable++) {
        if (!is_wanted[variable])
            continue;
        solve_column(pivots, variable);
        int64_t row = -1;
        for (int64_t i = 0; i < size; i++)
            if (!is_wanted[pivots->basic[i]] &&
                (row < 0 || fabs(pivots->column[i]) > fabs(pivots->column[row])))
                row = i;
        if (!(row >= 0 && fabs(pivots->column[row]) > SOLVE_ROUNDING))
            return false;
        pivots_exchange(pivots, row, variable);
    }
    pivots_refine(pivots);
    return true;
}

/* Lists the rows that tie for the least ratio of value to sign * column. */
static int64_t find_ties(struct pivots *pivots, double sign) {
    const double *column = pivots->column, *values = pivots->values;
    double noise = LEMKE_PIVOT * fmax(1, LEMKE_SIZE * vector_largest(pivots->size, column));
    double least = sign > 0 ? 0 : -INFINITY, reach = INFINITY;
    double slack = LEMKE_TIE * (1 + LEMKE_SIZE * vector_largest(pivots->size, values));
    for (int64_t i = 0; i < pivots->size; i++)
        if (sign * column[i] > noise)
            reach = fmin(reach, (fmax(values[i], least) + slack) / (sign * column[i]));
    int64_t count = 0;
    for (int64_t i = 0; i < pivots->size; i++)
        if (sign * column[i] > noise && fmax(values[i], least) / (sign * column[i]) <= reach)
            pivots->rows[count++] = i;
    return count;
}

/* Whether a row of the inverse, over its pivot, comes first in the order of a dictionary. */
static bool comes_before(const struct pivots *pivots, int64_t row, int64_t other) {
    const double *a = pivots->inverse + row * pivots->size,
                 *b = pivots->inverse + other * pivots->size;
    for (int64_t k = 0; k < pivots->size; k++) {
        double own = a[k] / fabs(pivots->column[row]), rival = b[k] / fabs(pivots->column[other]);
        if (fabs(own - rival) > LEMKE_PIVOT * (1 + fabs(own) + fabs(rival)))
            return own < rival;
    }
    return false;
}

static double largest_pivot(const struct pivots *pivots, int64_t ties) {
    double largest = 0;
    for (int64_t k = 0; k < ties; k++)
        largest = fmax(largest, fabs(pivots->column[pivots->rows[k]]));
    return largest;
}

int64_t pivots_choose_row(struct pivots *pivots, int64_t entering) {
    int64_t artificial = 2 * pivots->size, best = -1;
    double sign = entering == artificial ? -1 : 1;
    solve_column(pivots, entering);
    int64_t count = find_ties(pivots, sign);
    if (largest_pivot(pivots, count) <
        LEMKE_STABLE *
            fmax(1, vector_largest(pivots->size, pivots->column))) { /* it may be rounding */
        refine(pivots, pivots->given, pivots->column);
        pivots_refine(pivots);
        count = find_ties(pivots, sign);
    }
    double largest = largest_pivot(pivots, count);
    for (int64_t k = 0; k < count; k++) {
        int64_t row = pivots->rows[k];
        if (fabs(pivots->column[row]) < LEMKE_STABLE * largest)
            continue;
        if (pivots->basic[row] == artificial)
            return row;
        best = best < 0 || comes_before(pivots, row, best) ? row : best;
    }
    return best;
}

void pivots_read(const struct pivots *pivots, int64_t entering, double *z) {
    int64_t size = pivots->size;
    vector_fill(size, 0, z);
    for (int64_t i = 0; i < size; i++)
        if (pivots->basic[i] >= size && pivots->basic[i] < 2 * size)
            z[pivots->basic[i] - size] =
                fmax(0, entering < 0 ? pivots->values[i] : -pivots->column[i]);
    if (entering >= size && entering < 2 * size)
        z[entering - size] = 1;
}
