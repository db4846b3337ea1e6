#include "engines/simplex/refine.h"

/* start - line'x */
static double precise_remainder(double start, const struct sparse *matrix, int64_t line,
                                const double *x) {
    long double sum = start;
    for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++)
        sum -= (long double)matrix->values[k] * x[matrix->indices[k]];
    return (double)sum;
}

/* Brings a residual to size 1, or the solves would drop it as noise. Returns the size it had. */
static double normalize(struct scattered *residual) {
    double size = vector_largest(residual->size, residual->values);
    if (size > LEAST_RESIDUAL)
        vector_scale(residual->size, 1 / size, residual->values);
    scattered_relist(residual);
    return size;
}

void refine_prices_once(struct tableau *tableau, const double *cost, double *prices) {
    struct scattered *work = &tableau->work;
    for (int32_t i = 0; i < work->size; i++)
        work->values[i] = precise_remainder(cost[tableau->basic[i]], &tableau->lp->by_column,
                                            tableau->basic[i], prices);
    double size = normalize(work);
    sparse_lu_solve_transposed(&tableau->lu, work);
    vector_step(work->size, prices, size, work->values, prices);
}

static void refine_values(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    struct scattered *work = &tableau->work;
    for (int32_t i = 0; i < lp->rows; i++)
        work->values[i] =
            precise_remainder(tableau->value[lp->columns + i], &lp->by_row, i, tableau->value);
    double size = normalize(work);
    sparse_lu_solve(&tableau->lu, work);
    for (int32_t i = 0; i < lp->rows; i++)
        tableau->value[tableau->basic[i]] += size * work->values[i];
}

/* With the scaled LP's costs, the reduced costs of the rows' activities are the prices. */
void refine_solutions(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    double *prices = tableau->reduced + lp->columns;
    for (int pass = 0; pass < 2; pass++) {
        refine_values(tableau);
        refine_prices_once(tableau, lp->cost, prices);
    }
    for (int32_t j = 0; j < lp->columns; j++)
        tableau->reduced[j] = precise_remainder(lp->cost[j], &lp->by_column, j, prices);
    for (int32_t i = 0; i < lp->rows; i++)
        tableau->reduced[tableau->basic[i]] = 0;
}
