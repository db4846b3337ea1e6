#include "methods/integer/cuts/cut_pool.h"

#include "core/ranking.h"
#include "core/vector.h"
#include "methods/integer/lattice.h"

/* A coefficient below this share of the largest is traded for its variable's bound. */
static const double least_coefficient = 1e-6;

/* If cancellation leaves less than this share of the terms, a cut is mostly rounding. */
static const double least_survivor = 1e-5;

/* A cut is loosened by this share of its terms, to cover the rounding that made it. */
static const double safety = 1e-11;

static const double least_depth = 1e-5, parallel = 0.9;

bool harvest_create(struct harvest *harvest, const struct scene *scene, int64_t longest,
                    struct pool *pool) {
    *harvest = (struct harvest){.scene = scene,
                                .longest = longest,
                                .cuts = row_set_empty(scene->columns, pool->error),
                                .columns = pool_allocate(pool, scene->columns, sizeof(int32_t)),
                                .values = pool_vector(pool, scene->columns)};
    return sum_create(&harvest->cut, scene->columns, pool) && pool_ok(pool);
}

/* The upper limit is infinite if a small coefficient has no bound to go to. */
static struct row drop_small_coefficients(struct harvest *harvest, double limit) {
    const struct scene *scene = harvest->scene;
    const struct sum *cut = &harvest->cut;
    struct row row = {0, harvest->columns, harvest->values, -INFINITY, limit};
    double largest = 0;
    for (int64_t k = 0; k < cut->count; k++)
        largest = fmax(largest, fabs(cut->values[cut->indices[k]]));
    if (largest < least_survivor * cut->largest_term)
        return row;
    for (int64_t k = 0; k < cut->count; k++) {
        int32_t j = cut->indices[k];
        double a = cut->values[j], bound = (a > 0 ? scene->lower : scene->upper)[j];
        if (fabs(a) >= least_coefficient * largest && a != 0 && scene->lower[j] < scene->upper[j]) {
            harvest->columns[row.count] = j;
            harvest->values[row.count++] = a;
        } else if (isfinite(bound) || fabs(a) > 1e-14 * largest) {
            row.upper -= a * bound;
        }
    }
    return row;
}

/* If the cut is on integer variables, with coefficients that are whole but for rounding, makes it
 * exactly so. Its slack is then an integer for the cuts that follow. */
static bool make_whole(struct harvest *harvest, struct row *row) {
    const struct scene *scene = harvest->scene;
    double unit = INFINITY, error = 0;
    for (int64_t k = 0; k < row->count; k++) {
        TRY(scene->integer[row->columns[k]]);
        unit = fmin(unit, fabs(row->values[k]));
    }
    int64_t parts = 1;
    for (int64_t k = 0; k < row->count && parts <= 100;) {
        bool is_whole = distance_to_whole(row->values[k] / unit * (double)parts) < 1e-9;
        k = is_whole ? k + 1 : 0;
        parts += !is_whole;
    }
    TRY(parts <= 100);
    unit /= (double)parts;
    for (int64_t k = 0; k < row->count; k++) {
        int32_t j = row->columns[k];
        double reach = fmin(fmax(fabs(scene->lower[j]), fabs(scene->upper[j])), 1e7);
        error += distance_to_whole(row->values[k] / unit) * reach;
        harvest->values[k] = rint(row->values[k] / unit);
    }
    row->upper = round_down(row->upper / unit + error);
    return true;
}

static void scale_and_loosen(struct harvest *harvest, struct row *row) {
    double scale = ldexp(1, -ilogb(vector_largest(row->count, row->values)));
    double terms = fabs(row->upper);
    for (int64_t k = 0; k < row->count; k++)
        terms += fabs(row->values[k] * harvest->scene->values[row->columns[k]]);
    vector_scale(row->count, scale, harvest->values);
    row->upper = scale * (row->upper + safety * terms);
}

/* The distance from the point to the cut. */
static double depth(struct row row, const double *x) {
    double excess = -row.upper;
    for (int64_t k = 0; k < row.count; k++)
        excess += row.values[k] * x[row.columns[k]];
    return excess / vector_norm(row.count, row.values);
}

bool harvest_take(struct harvest *harvest, double limit) {
    struct row row = drop_small_coefficients(harvest, limit);
    sum_clear(&harvest->cut);
    if (row.count == 0 || row.count > harvest->longest || !isfinite(row.upper) ||
        !vector_is_finite(row.count, row.values))
        return true;
    if (!make_whole(harvest, &row))
        scale_and_loosen(harvest, &row);
    const double *x = harvest->scene->values;
    return depth(row, x) < least_depth || row_violation(row, x) < 1e-6 ||
           row_set_add(&harvest->cuts, row);
}

static bool is_parallel_to_any(struct harvest *harvest, struct row row, const struct row_set *rows,
                               const double *norms) {
    double norm = vector_norm(row.count, row.values);
    bool found = false;
    sum_add_row(&harvest->cut, row, 1);
    for (int64_t i = 0; !found && i < row_set_count(rows); i++)
        found = sparse_dot(&rows->matrix, i, harvest->cut.values) > parallel * norm * norms[i];
    sum_clear(&harvest->cut);
    return found;
}

bool harvest_choose(struct harvest *harvest, int64_t most, struct row_set *chosen) {
    struct pool pool = {.error = chosen->error};
    int64_t count = row_set_count(&harvest->cuts);
    struct ranked *order = pool_allocate(&pool, count, sizeof *order);
    double *norms = pool_vector(&pool, count);
    bool ok = pool_ok(&pool);
    for (int64_t i = 0; ok && i < count; i++) {
        struct row row = row_set_at(&harvest->cuts, i);
        order[i] = (struct ranked){-depth(row, harvest->scene->values), -(double)row.count, i};
    }
    if (ok)
        ranking_sort(order, count);
    for (int64_t k = 0; ok && k < count && row_set_count(chosen) < most; k++) {
        struct row row = row_set_at(&harvest->cuts, order[k].id);
        norms[row_set_count(chosen)] = vector_norm(row.count, row.values);
        ok = is_parallel_to_any(harvest, row, chosen, norms) || row_set_add(chosen, row);
    }
    pool_free(&pool);
    return ok;
}
