/* The aggregation heuristic of Marchand and Wolsey (2001). */
#include "methods/integer/cuts/knapsack.h"
#include "methods/integer/cuts/sources.h"

enum { LONGEST_CHAIN = 6, WORK_PER_ENTRY = 30, LEAST_WORK = 100000 };

static const double largest_factor = 1e4;

struct chain {
    const struct separation_context *context;
    const struct sparse *by_column; /* of the rows that are not cuts */
    struct sparse_sum equation;
    int64_t rows[LONGEST_CHAIN], length;
    int64_t *uses; /* how often each row was a link, so that chains differ */
    int64_t work;
};

static double distance_to_bounds(const struct separation_context *context, int64_t variable) {
    double x = context->values[variable];
    return fmin(fmin(x - context->lower[variable], context->upper[variable] - x),
                fmin(separation_variable_distance(context, variable, false),
                     separation_variable_distance(context, variable, true)));
}

static bool is_in_chain(const struct chain *chain, int64_t row) {
    for (int64_t k = 0; k < chain->length; k++)
        if (chain->rows[k] == row)
            return true;
    return false;
}

/* The entry of a column in the tightest row that can cancel it; -1 if there is none. */
static int64_t choose_link(struct chain *chain, int64_t column) {
    const struct sparse *by_column = chain->by_column, *matrix = chain->context->matrix;
    int64_t best = -1;
    double least = INFINITY;
    for (int64_t k = by_column->starts[column]; k < by_column->starts[column + 1]; k++) {
        int64_t i = by_column->indices[k];
        double factor = fabs(chain->equation.values[column] / by_column->values[k]);
        double slack = distance_to_bounds(chain->context, chain->context->columns + i);
        double cost = FIRST_CRITERION * fmax(slack - INTEGRALITY, 0) * factor +
                      (double)chain->uses[i] +
                      0.1 * (double)(matrix->starts[i + 1] - matrix->starts[i]);
        if (cost < least && factor < largest_factor && factor > 1 / largest_factor &&
            !is_in_chain(chain, i)) {
            least = cost;
            best = k;
        }
    }
    chain->work += by_column->starts[column + 1] - by_column->starts[column];
    return best;
}

/* Cancels the continuous variable that lies farthest from its bounds. */
static bool extend(struct chain *chain) {
    const struct separation_context *context = chain->context;
    int64_t link = -1, column = -1;
    double farthest = INTEGRALITY;
    for (int64_t k = 0; k < chain->equation.count; k++) {
        int32_t j = chain->equation.indices[k];
        if (j >= context->columns || context->integer[j] || fabs(chain->equation.values[j]) < TIE)
            continue;
        double distance = distance_to_bounds(context, j);
        int64_t entry = distance > farthest ? choose_link(chain, j) : -1;
        if (entry >= 0) {
            farthest = distance;
            link = entry;
            column = j;
        }
    }
    if (!(link >= 0 && chain->length < LONGEST_CHAIN))
        return false;
    int64_t row = chain->rows[chain->length++] = chain->by_column->indices[link];
    chain->uses[row]++;
    separation_add_equation(context, row,
                            -chain->equation.values[column] / chain->by_column->values[link],
                            &chain->equation);
    chain->equation.values[column] = 0;
    return true;
}

static success cut_chain(struct chain *chain, struct knapsack *knapsack, struct cut_pool *pool) {
    chain->work += chain->equation.count;
    for (int sign = -1; sign <= 1; sign += 2)
        if (knapsack_fill(knapsack, &chain->equation, sign, VARIABLE_BOUNDS))
            TRY(cut_by_best_rounding(knapsack, pool) && cut_by_cover(knapsack, pool));
    return OK;
}

static success cut_from_row(struct chain *chain, int64_t row, struct knapsack *knapsack,
                            struct cut_pool *pool) {
    int64_t before = row_set_count(&pool->cuts);
    int64_t most_work = WORK_PER_ENTRY * sparse_count(chain->by_column) + LEAST_WORK;
    bool is_tight =
        distance_to_bounds(chain->context, chain->context->columns + row) <= INTEGRALITY;
    sum_clear(&chain->equation);
    separation_add_equation(chain->context, row, 1, &chain->equation);
    chain->rows[0] = row;
    chain->length = 1;
    do
        TRY(cut_chain(chain, knapsack, pool));
    while (is_tight && row_set_count(&pool->cuts) == before && chain->work < most_work &&
           extend(chain));
    return OK;
}

success cut_from_rows(struct relaxation *relaxation, struct cut_pool *pool) {
    const struct separation_context *context = pool->context;
    struct arena arena = {.error = relaxation->arena.error};
    struct chain chain = {.context = context,
                          .by_column = &relaxation->program->by_column,
                          .uses = arena_allocate(&arena, context->own_rows, sizeof(int64_t))};
    struct knapsack knapsack;
    success ok = knapsack_create(&knapsack, context, &arena) &&
                 sum_create(&chain.equation, context->columns + context->rows, &arena);
    for (int64_t i = 0; ok && i < context->own_rows && run_may_go_on(relaxation->mip->run); i++)
        ok = cut_from_row(&chain, i, &knapsack, pool);
    arena_free(&arena);
    return ok;
}
