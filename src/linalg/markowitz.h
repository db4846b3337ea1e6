/* Sparse Gaussian elimination with Markowitz's choice of pivots and a threshold for stability. */
#pragma once

#include "linalg/lines.h"
#include "model/sparse.h"

/* The result, with columns numbered by their place among the chosen ones. */
struct elimination {
    int32_t rank;
    int32_t *pivot_rows; /* in order */
    int32_t *row_of;     /* each column's pivot row; -1 if it depends on the others */
    double *diagonal;    /* by pivot row; zero for a row without a pivot */
    struct sparse_lines
        lower; /* by pivot row: the multiples of it that were taken from other rows */
    struct sparse_lines upper; /* by column: its entries in earlier pivot rows */
    int64_t operations;
};

struct markowitz;

/* For matrices of `size` rows. NULL on failure; the arena must outlive it. */
struct markowitz *markowitz_create(int32_t size, struct arena *arena);
void markowitz_free(struct markowitz *markowitz); /* takes NULL */

/* Eliminates `count` chosen lines of the matrix, at most `size`, as columns. A pivot is at least
 * `threshold` times the largest entry left in its column. The result lasts until the next call;
 * NULL on failure. */
const struct elimination *markowitz_eliminate(struct markowitz *markowitz,
                                              const struct sparse *matrix, const int32_t *chosen,
                                              int32_t count, double threshold);
