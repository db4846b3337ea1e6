#include "core/ranking.h"
#include "methods/integer/cuts/rounding.h"
#include "methods/integer/cuts/sources.h"
#include "methods/integer/lattice.h"

/* A row of the tableau that is this many times as long as the longest cut is not worth rounding. */
enum { DENSEST = 2 };

static int64_t count_entries(int64_t size, const double *row) {
    int64_t count = 0;
    for (int64_t k = 0; k < size; k++)
        count += fabs(row[k]) > 1e-11;
    return count;
}

/* The tableau's row is the sum of the rows, each times minus its entry for that row's activity. */
static void sum_equation(const struct scene *scene, const double *tableau_row,
                         struct sum *equation) {
    sum_clear(equation);
    for (int64_t i = 0; i < scene->rows; i++)
        if (fabs(tableau_row[scene->columns + i]) > 1e-13)
            scene_add_equation(scene, i, -tableau_row[scene->columns + i], equation);
}

static bool cut_equation(struct knapsack *knapsack, const struct sum *equation, bool prefers_whole,
                         struct harvest *harvest) {
    int64_t before = row_set_count(&harvest->cuts);
    if (!knapsack_fill(knapsack, equation, 1, SIMPLE_BOUNDS))
        return true;
    TRY(!prefers_whole || cut_by_flooring(knapsack, harvest));
    return row_set_count(&harvest->cuts) > before || cut_by_rounding(knapsack, 1, harvest);
}

bool cut_from_tableau(struct relaxation *relaxation, int64_t most, bool prefers_whole,
                      struct harvest *harvest) {
    const struct scene *scene = harvest->scene;
    int64_t size = scene->columns + scene->rows, count = 0;
    struct pool pool = {.error = relaxation->pool.error};
    struct ranked *order = pool_allocate(&pool, size, sizeof *order);
    double *tableau_row = pool_vector(&pool, size);
    struct knapsack knapsack;
    struct sum equation;
    bool ok = knapsack_create(&knapsack, scene, &pool) && sum_create(&equation, size, &pool);
    const uint8_t *standings = engine_basis(relaxation->engine);
    for (int64_t v = 0; ok && v < size; v++)
        if (scene->integer[v] && standings[v] == STANDS_BASIC && is_fractional(scene->values[v]))
            order[count++] =
                (struct ranked){(v >= scene->columns) - distance_to_whole(scene->values[v]), 0, v};
    if (ok)
        ranking_sort(order, count);
    for (int64_t k = 0; ok && k < smaller(count, most) && run_may_go_on(relaxation->task->run);
         k++) {
        engine_tableau_row(relaxation->engine, order[k].id, tableau_row);
        if (count_entries(scene->columns, tableau_row) > DENSEST * harvest->longest)
            continue;
        sum_equation(scene, tableau_row, &equation);
        ok = cut_equation(&knapsack, &equation, prefers_whole, harvest);
    }
    pool_free(&pool);
    return ok;
}
