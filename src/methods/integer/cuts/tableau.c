#include "core/ranking.h"
#include "methods/integer/cuts/knapsack.h"
#include "methods/integer/cuts/sources.h"
#include "methods/integer/lattice.h"

/* A row of the tableau that is this many times as long as the longest cut is not worth rounding. */
enum { DENSEST = 2 };

static int64_t count_entries(int64_t size, const double *row) {
    int64_t count = 0;
    for (int64_t k = 0; k < size; k++)
        count += fabs(row[k]) > RATE_ROUNDING;
    return count;
}

/* The tableau's row is the sum of the rows, each times minus its entry for that row's activity. */
static void sum_equation(const struct separation_context *context, const double *tableau_row,
                         struct sparse_sum *equation) {
    sum_clear(equation);
    for (int64_t i = 0; i < context->rows; i++)
        if (fabs(tableau_row[context->columns + i]) > SOLVE_ROUNDING)
            separation_add_equation(context, i, -tableau_row[context->columns + i], equation);
}

static success cut_equation(struct knapsack *knapsack, const struct sparse_sum *equation,
                            bool prefers_whole, struct cut_pool *pool) {
    int64_t before = row_set_count(&pool->cuts);
    if (!knapsack_fill(knapsack, equation, 1, SIMPLE_BOUNDS))
        return OK;
    TRY(!prefers_whole || cut_by_flooring(knapsack, pool));
    return row_set_count(&pool->cuts) > before || cut_by_rounding(knapsack, 1, pool);
}

success cut_from_tableau(struct relaxation *relaxation, int64_t most, bool prefers_whole,
                         struct cut_pool *pool) {
    const struct separation_context *context = pool->context;
    int64_t size = context->columns + context->rows, count = 0;
    struct arena arena = {.error = relaxation->arena.error};
    struct ranked *order = arena_allocate(&arena, size, sizeof *order);
    double *tableau_row = arena_vector(&arena, size);
    struct knapsack knapsack;
    struct sparse_sum equation;
    success ok = knapsack_create(&knapsack, context, &arena) && sum_create(&equation, size, &arena);
    const uint8_t *statuses = simplex_basis(relaxation->engine);
    for (int64_t v = 0; ok && v < size; v++)
        if (context->integer[v] && statuses[v] == BASIC && is_fractional(context->values[v]))
            order[count++] = (struct ranked){
                (v >= context->columns) - distance_to_whole(context->values[v]), 0, v};
    if (ok)
        ranking_sort(order, count);
    for (int64_t k = 0; ok && k < smaller(count, most) && run_may_go_on(relaxation->mip->run);
         k++) {
        simplex_tableau_row(relaxation->engine, order[k].id, tableau_row);
        if (count_entries(context->columns, tableau_row) > DENSEST * pool->longest)
            continue;
        sum_equation(context, tableau_row, &equation);
        ok = cut_equation(&knapsack, &equation, prefers_whole, pool);
    }
    arena_free(&arena);
    return ok;
}
