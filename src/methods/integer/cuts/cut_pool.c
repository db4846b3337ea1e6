#include "methods/integer/cuts/cut_pool.h"

#include "core/ranking.h"
#include "core/vector.h"
#include "methods/integer/lattice.h"

static const double parallel = 0.9;

success cut_pool_create(struct cut_pool *pool, const struct separation_context *context,
                        int64_t longest, struct arena *arena) {
    *pool = (struct cut_pool){.context = context,
                              .longest = longest,
                              .cuts = row_set_empty(context->columns, arena->error),
                              .columns = arena_allocate(arena, context->columns, sizeof(int32_t)),
                              .values = arena_vector(arena, context->columns)};
    return sum_create(&pool->cut, context->columns, arena) && arena_ok(arena);
}

/* The upper limit is infinite if a small coefficient has no bound to go to. */
static struct row drop_small_coefficients(struct cut_pool *pool, double limit) {
    const struct separation_context *context = pool->context;
    const struct sparse_sum *cut = &pool->cut;
    struct row row = {0, pool->columns, pool->values, -INFINITY, limit};
    double largest = 0;
    for (int64_t k = 0; k < cut->count; k++)
        largest = fmax(largest, fabs(cut->values[cut->indices[k]]));
    if (largest < CUT_SURVIVOR * cut->largest_term)
        return row;
    for (int64_t k = 0; k < cut->count; k++) {
        int32_t j = cut->indices[k];
        double a = cut->values[j], bound = (a > 0 ? context->lower : context->upper)[j];
        if (fabs(a) >= CUT_COEFFICIENT * largest && a != 0 &&
            context->lower[j] < context->upper[j]) {
            pool->columns[row.count] = j;
            pool->values[row.count++] = a;
        } else if (isfinite(bound) || fabs(a) > SUM_ROUNDING * largest) {
            row.upper -= a * bound;
        }
    }
    return row;
}

/* If the cut is on integer variables, with coefficients that are whole but for rounding, makes it
 * exactly so. Its slack is then an integer for the cuts that follow. */
static bool make_whole(struct cut_pool *pool, struct row *row) {
    const struct separation_context *context = pool->context;
    double unit = INFINITY, error = 0;
    for (int64_t k = 0; k < row->count; k++) {
        if (!context->integer[row->columns[k]])
            return false;
        unit = fmin(unit, fabs(row->values[k]));
    }
    int64_t parts = 1;
    for (int64_t k = 0; k < row->count && parts <= 100;) {
        bool is_whole = distance_to_whole(row->values[k] / unit * (double)parts) < TIE;
        k = is_whole ? k + 1 : 0;
        parts += !is_whole;
    }
    if (!(parts <= 100))
        return false;
    unit /= (double)parts;
    for (int64_t k = 0; k < row->count; k++) {
        int32_t j = row->columns[k];
        double reach =
            fmin(fmax(fabs(context->lower[j]), fabs(context->upper[j])), LARGEST_CUT_RANGE);
        error += distance_to_whole(row->values[k] / unit) * reach;
        pool->values[k] = rint(row->values[k] / unit);
    }
    row->upper = round_down(row->upper / unit + error);
    return true;
}

static void scale_and_loosen(struct cut_pool *pool, struct row *row) {
    double scale = ldexp(1, -ilogb(row_largest(*row)));
    double terms = fabs(row->upper);
    for (int64_t k = 0; k < row->count; k++)
        terms += fabs(row->values[k] * pool->context->values[row->columns[k]]);
    vector_scale(row->count, scale, pool->values);
    row->upper = scale * (row->upper + CUT_SAFETY * terms);
}

/* The distance from the point to the cut. */
static double depth(struct row row, const double *x) {
    double excess = -row.upper;
    for (int64_t k = 0; k < row.count; k++)
        excess += row.values[k] * x[row.columns[k]];
    return excess / copied_row_norm(row);
}

success cut_pool_take(struct cut_pool *pool, double limit) {
    struct row row = drop_small_coefficients(pool, limit);
    sum_clear(&pool->cut);
    if (row.count == 0 || row.count > pool->longest || !isfinite(row.upper) ||
        !isfinite(row_largest(row)))
        return OK;
    if (!make_whole(pool, &row))
        scale_and_loosen(pool, &row);
    const double *x = pool->context->values;
    return depth(row, x) < CUT_DEPTH || row_violation(row, x) < CUT_VIOLATION ||
           row_set_add(&pool->cuts, row);
}

static bool is_parallel_to_any(struct cut_pool *pool, struct row row, const struct row_set *rows,
                               const double *norms) {
    double norm = copied_row_norm(row);
    bool found = false;
    sum_add_row(&pool->cut, row, 1);
    for (int64_t i = 0; !found && i < row_set_count(rows); i++)
        found = sparse_dot(&rows->matrix, i, pool->cut.values) > parallel * norm * norms[i];
    sum_clear(&pool->cut);
    return found;
}

success cut_pool_choose(struct cut_pool *pool, int64_t most, struct row_set *chosen) {
    struct arena arena = {.error = chosen->error};
    int64_t count = row_set_count(&pool->cuts);
    struct ranked *order = arena_allocate(&arena, count, sizeof *order);
    double *norms = arena_vector(&arena, count);
    success ok = arena_ok(&arena);
    for (int64_t i = 0; ok && i < count; i++) {
        struct row row = row_set_at(&pool->cuts, i);
        order[i] = (struct ranked){-depth(row, pool->context->values), -(double)row.count, i};
    }
    if (ok)
        ranking_sort(order, count);
    for (int64_t k = 0; ok && k < count && row_set_count(chosen) < most; k++) {
        struct row row = row_set_at(&pool->cuts, order[k].id);
        norms[row_set_count(chosen)] = copied_row_norm(row);
        ok = is_parallel_to_any(pool, row, chosen, norms) || row_set_add(chosen, row);
    }
    arena_free(&arena);
    return ok;
}
