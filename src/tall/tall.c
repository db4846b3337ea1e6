#include "tall/tall.h"

/* Tall means m >= max(per_column * n + besides, fewest_rows) and n <= most_columns. */
static const struct tall_rule {
    int64_t per_column, besides, fewest_rows, most_columns;
} rules[] = {
    /* Below these, all rows together are little more than generation would fetch. */
    [TALL_FOR_SHORTLIST] = {6, 33, 0, COLUMN_LIMIT},
    [TALL_FOR_NONLINEAR] = {6, 1001, 0, COLUMN_LIMIT},
    /* Presolve and cuts need all rows, and the ranges of all rows are wanted while they are few. */
    [TALL_FOR_INTEGERS] = {20, 0, 2000, 2000},
    [TALL_FOR_SENSITIVITY] = {20, 1, 10001, COLUMN_LIMIT},
    /* An n x n system then beats a sparse factorization at any density. */
    [TALL_FOR_NORMAL_EQUATIONS] = {0, 0, 100000, 300},
    /* Where `auto` takes the cycle first. Its work on rank 0 grows as n^3. */
    [TALL_FOR_AUTO] = {20, 0, 0, 1000},
    [TALL_FOR_AUTO_NONCONVEX] = {20, 2000, 0, 1000},
};

bool problem_is_tall(const struct problem *problem, enum tall_use use) {
    const struct tall_rule *rule = &rules[use];
    int64_t n = problem->columns;
    return n <= rule->most_columns &&
           problem->rows >= larger(rule->per_column * n + rule->besides, rule->fewest_rows);
}
