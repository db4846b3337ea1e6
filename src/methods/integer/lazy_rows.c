#include "methods/integer/lazy_rows.h"

#include "tall/scaling.h"

enum {
    NEAREST_BLOCKERS = 2,  /* all others are the worst of a block of rows */
    MOST_IDLE_SWEEPS = 20, /* that bring only rows which hold to within the tolerance */
    FEWEST_TAKEN = 8
};

/* Of two blockers whose cosine is above this, only the worse is taken at a time. */
static const double parallel = 0.98;

success lazy_rows_begin(struct row_pool *pool) {
    struct run *run = pool->run;
    struct arena arena = {.error = run->error};
    int64_t n = run->problem->columns, *numbers = arena_allocate(&arena, n, sizeof *numbers);
    double *scale = arena_vector(&arena, n);
    for (int64_t j = 0; numbers && j < n; j++)
        numbers[j] = j * (run->problem->rows / n);
    success ok = scale && scaling_choose(run, scale) && row_pool_add(pool, n, numbers);
    arena_free(&arena);
    return ok;
}

static double ray_violation(struct row row, const double *ray) {
    double rate = row_dot(row, ray);
    return leaves_limits(rate, row.lower, row.upper) ? fabs(rate) / row_magnitude(row, ray) : 0;
}

static bool are_parallel(struct row a, struct row b) {
    double product = 0;
    for (int64_t p = 0, q = 0; p < a.count && q < b.count;) {
        int32_t in_a = a.columns[p], in_b = b.columns[q];
        product += in_a == in_b ? a.values[p] * b.values[q] : 0;
        p += in_a <= in_b;
        q += in_b <= in_a;
    }
    return product > parallel * copied_row_norm(a) * copied_row_norm(b);
}

static success search_pool(const struct row_pool *pool, struct query query, struct row_set *rows) {
    struct arena arena = {.error = rows->error};
    struct ranked *violated = arena_allocate(&arena, pool->count, sizeof *violated);
    TRY(violated);
    int64_t count = 0, first = row_set_count(rows);
    for (int64_t i = 0; i < pool->count; i++) {
        struct row row = row_set_at(&pool->rows, i);
        double violation = query.ray ? ray_violation(row, query.ray) : row_violation(row, query.x);
        if (violation > query.tolerance)
            violated[count++] = (struct ranked){-violation, 0, i};
    }
    ranking_sort(violated, count);
    int64_t most = first + larger(FEWEST_TAKEN, pool->rows.matrix.width / 2);
    success ok = OK;
    for (int64_t k = 0; ok && k < count && row_set_count(rows) < most; k++) {
        struct row row = row_set_at(&pool->rows, violated[k].id);
        bool is_new = true;
        for (int64_t i = first; is_new && i < row_set_count(rows); i++)
            is_new = !are_parallel(row, row_set_at(rows, i));
        ok = !is_new || row_set_add(rows, row);
    }
    arena_free(&arena);
    return ok;
}

success lazy_rows_separate(struct row_pool *pool, struct query query, struct row_set *rows) {
    struct sweep sweep = {.is_ray = query.ray != NULL,
                          .nearest_count = NEAREST_BLOCKERS,
                          .block_count = most_blockers(pool->rows.matrix.width) - NEAREST_BLOCKERS};
    struct sweep_outcome outcome = {.count = 1};
    int64_t before = row_set_count(rows);
    TRY(search_pool(pool, query, rows));
    for (int sweeps = 0; query.may_sweep && row_set_count(rows) == before && outcome.count > 0 &&
                         sweeps < MOST_IDLE_SWEEPS;
         sweeps++)
        TRY(row_pool_sweep(pool, sweep, query.x, query.ray ? query.ray : query.x, &outcome) &&
            row_pool_add_blockers(pool, &outcome, NULL) && search_pool(pool, query, rows));
    return OK;
}
