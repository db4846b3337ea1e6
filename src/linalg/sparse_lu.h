/* The factors of a square sparse matrix B whose columns are replaced one at a time, by the update
 * of Forrest and Tomlin: B = L R^-1 U, where R is a product of one row operation for each update.
 * Column i of B is the one that has its pivot in row i. */
#pragma once

#include "linalg/markowitz.h"
#include "linalg/triangle.h"

struct sparse_lu {
    struct arena arena;
    int32_t size, updates, most_updates;
    struct sparse_lines lower_columns, lower_rows, upper_columns, upper_rows;
    struct pivot_order lower_order, upper_order;
    double *diagonal;
    struct sparse_lines operations; /* line k is taken from row operated_rows[k] */
    int32_t *operated_rows;
    double factoring_work, added_entries, added_work; /* to tell when to factor again */

    struct markowitz *markowitz;
    struct scattered spike, cleared_row; /* what the next update needs of the last two solves */
    uint64_t *pending;
};

/* The caller frees it, also after a failure. */
success sparse_lu_create(struct sparse_lu *lu, int32_t size, struct error *error);
void sparse_lu_free(struct sparse_lu *lu);
success sparse_lu_copy(const struct sparse_lu *from, struct sparse_lu *to);

/* Factors `count` chosen lines of the matrix, at most `size`, as columns. Sets placed[i] to the
 * line that became column i; or to -1 where they lack the rank, and minus the unit vector i stands
 * in. The threshold, between 0 and 1, trades sparsity for stability. */
success sparse_lu_factor(struct sparse_lu *lu, const struct sparse *matrix, const int32_t *chosen,
                         int32_t count, double threshold, int32_t *placed);

/* In place, with B and with its transpose. */
void sparse_lu_solve(struct sparse_lu *lu, struct scattered *vector);
void sparse_lu_solve_transposed(struct sparse_lu *lu, struct scattered *vector);

/* The two solves that must come before an update: with the new column, and for the row of the
 * inverse at the place where it goes. */
void sparse_lu_solve_entering(struct sparse_lu *lu, struct scattered *column);
void sparse_lu_inverse_row(struct sparse_lu *lu, int32_t place, struct scattered *row);

/* `pivot` is the entry at that place of the solved column. The factors must not be full. */
success sparse_lu_update(struct sparse_lu *lu, int32_t place, double pivot);

/* Whether there is no room for an update, or the updates have cost more than factoring again. */
bool sparse_lu_is_full(const struct sparse_lu *lu);
