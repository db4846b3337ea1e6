/* A symmetric positive definite matrix whose lower triangle is spread block-cyclically over all
 * ranks, and factored by ScaLAPACK. Every function is collective. */
#pragma once

#include "comm/grid.h"
#include "core/memory.h"

/* The matrix is filled in panels of this many columns, so no rank ever holds it whole. */
enum { PANEL_WIDTH = 256, BLOCK_CYCLIC_MOST_ORDER = 1000000 };

struct block_cyclic {
    struct grid grid;
    int order, local_rows, local_columns;
    int descriptor[9], vector_descriptor[9];
    double *entries; /* this rank's, by columns */
    double *vector, *parts, *sums;
    int *counts;
};

/* The caller frees the matrix, also after a failure. */
success block_cyclic_create(struct block_cyclic *matrix, const struct comm *comm, int64_t order,
                            struct arena *arena);
void block_cyclic_free(struct block_cyclic *matrix);

/* Sets the panel that begins at column `first`, a multiple of PANEL_WIDTH, to the sum of each
 * rank's `panel`. That holds the rows from `first` on, column after column. */
success block_cyclic_sum_panel(struct block_cyclic *matrix, int64_t first, const double *panel);

/* Overwrites the matrix with its Cholesky factor. False, on every rank, if it has none. */
bool block_cyclic_factor(struct block_cyclic *matrix);

/* Overwrites a right-hand side, which every rank holds, with the solution. */
success block_cyclic_solve(struct block_cyclic *matrix, double *x);
