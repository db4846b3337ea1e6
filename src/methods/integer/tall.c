#include "methods/integer/tall.h"

#include "core/vector.h"
#include "tall/scaling.h"

#include <stdlib.h>

enum {
    FEWEST_ROWS = 2000,
    ROWS_PER_COLUMN = 20,
    MOST_COLUMNS = 2000,
    NEAREST_BLOCKERS = 2,
    MOST_IDLE_SWEEPS = 20, /* that bring only rows which hold to within the tolerance */
    FEWEST_TAKEN = 8
};

/* Of two blockers whose cosine is above this, only the worse is taken at a time. */
static const double parallel = 0.98;

bool problem_is_tall(const struct problem *problem) {
    return problem->rows >= larger(FEWEST_ROWS, ROWS_PER_COLUMN * problem->columns) &&
           problem->columns <= MOST_COLUMNS;
}

static bool fetch_wanted(struct tall *tall, int64_t count) {
    int64_t held = row_set_count(&tall->shortlist);
    TRY(array_reserve(&tall->sides, &tall->side_capacity, 2 * (held + count), sizeof(int64_t),
                      tall->run->error));
    for (int64_t k = 0; k < 2 * count; k++)
        tall->sides[2 * held + k] = row_side(tall->wanted[k / 2], k % 2);
    tall->run->progress.listed_rows = held + count;
    return sweeper_fetch(tall->run->sweeper, count, tall->wanted, &tall->shortlist);
}

bool tall_create(struct tall *tall, struct run *run) {
    int64_t n = run->problem->columns;
    *tall = (struct tall){
        .arena = {.error = run->error}, .run = run, .shortlist = row_set_empty(n, run->error)};
    tall->wanted = arena_allocate(&tall->arena, run->sweeper->most_blockers, sizeof(int64_t));
    tall->all_columns = arena_allocate(&tall->arena, n, sizeof(int32_t));
    double *scale = arena_vector(&tall->arena, n);
    TRY(arena_ok(&tall->arena) && scaling_choose(run, scale));
    for (int32_t j = 0; j < n; j++) {
        tall->all_columns[j] = j;
        tall->wanted[j] = j * (run->problem->rows / n);
    }
    return fetch_wanted(tall, n);
}

void tall_free(struct tall *tall) {
    free(tall->sides);
    free(tall->violated);
    row_set_free(&tall->shortlist);
    arena_free(&tall->arena);
}

/* Lists the worst rows, and the worst of each stretch of rows. */
static bool sweep(struct tall *tall, struct query query, int64_t *found) {
    struct run *run = tall->run;
    struct sweep request = {.subset = {ALL_ROWS, 0},
                            .is_ray = query.ray != NULL,
                            .tolerance = run->blocking_tolerance,
                            .nearest_count = NEAREST_BLOCKERS,
                            .block_count = run->sweeper->most_blockers - NEAREST_BLOCKERS,
                            .listed_count = 2 * row_set_count(&tall->shortlist)};
    const struct sweep_result *result = NULL;
    TRY(sweeper_sweep(run->sweeper, &request, query.x, query.ray ? query.ray : query.x, tall->sides,
                      &result));
    run_count_sweep(run);
    *found = sweep_result_sides(result, tall->wanted);
    for (int64_t k = 0; k < *found; k++)
        tall->wanted[k] /= 2;
    return fetch_wanted(tall, *found);
}

static double ray_violation(struct row row, const double *ray) {
    double rate = 0, terms = 0;
    for (int64_t k = 0; k < row.count; k++) {
        rate += row.values[k] * ray[row.columns[k]];
        terms += fabs(row.values[k] * ray[row.columns[k]]);
    }
    return rate != 0 && isfinite(rate > 0 ? row.upper : row.lower) ? fabs(rate) / terms : 0;
}

static bool are_parallel(struct row a, struct row b) {
    double product = 0;
    for (int64_t p = 0, q = 0; p < a.count && q < b.count;) {
        int32_t in_a = a.columns[p], in_b = b.columns[q];
        product += in_a == in_b ? a.values[p] * b.values[q] : 0;
        p += in_a <= in_b;
        q += in_b <= in_a;
    }
    return product > parallel * vector_norm(a.count, a.values) * vector_norm(b.count, b.values);
}

static bool search_shortlist(struct tall *tall, struct query query, struct row_set *rows) {
    const struct row_set *shortlist = &tall->shortlist;
    TRY(array_reserve(&tall->violated, &tall->violated_capacity, row_set_count(shortlist),
                      sizeof(struct ranked), tall->run->error));
    int64_t count = 0, first = row_set_count(rows);
    for (int64_t i = 0; i < row_set_count(shortlist); i++) {
        struct row row = row_set_at(shortlist, i);
        double violation = query.ray ? ray_violation(row, query.ray) : row_violation(row, query.x);
        if (violation > query.tolerance)
            tall->violated[count++] = (struct ranked){-violation, 0, i};
    }
    ranking_sort(tall->violated, count);
    int64_t most = first + larger(FEWEST_TAKEN, shortlist->matrix.width / 2);
    for (int64_t k = 0; k < count && row_set_count(rows) < most; k++) {
        struct row row = row_set_at(shortlist, tall->violated[k].id);
        bool is_new = true;
        for (int64_t i = first; is_new && i < row_set_count(rows); i++)
            is_new = !are_parallel(row, row_set_at(rows, i));
        TRY(!is_new || row_set_add(rows, row));
    }
    return true;
}

bool tall_find_blockers(struct tall *tall, struct query query, struct row_set *rows) {
    int64_t before = row_set_count(rows), found = 1;
    TRY(search_shortlist(tall, query, rows));
    for (int sweeps = 0; query.may_sweep && row_set_count(rows) == before && found > 0 &&
                         sweeps < MOST_IDLE_SWEEPS && run_may_sweep(tall->run);
         sweeps++)
        TRY(sweep(tall, query, &found) && search_shortlist(tall, query, rows));
    return true;
}
