/* A smaller and tighter program that keeps an optimum of an integer program. It only narrows
 * bounds, drops what is then fixed or redundant, and rewrites rows so that they hold the same
 * integer points. So a point, a cut or a branch of one program is also one of the other. */
#pragma once

#include "model/program.h"
#include "model/row_set.h"

struct presolve {
    struct arena arena;
    struct program program;
    bool is_empty; /* there is no integer point, and the rest is not filled in */
    int64_t source_columns;
    int32_t *source_of;    /* by column */
    int32_t *column_of;    /* by column of the source; -1 for one that was dropped */
    double *lower, *upper; /* by column of the source */
};

/* Reduces the source within the given bounds. If it has `hidden_rows`, beyond those that it holds,
 * every column is kept. The caller frees the presolved program, also after a failure. */
success presolve_create(struct presolve *presolve, const struct program *source,
                        const double *lower, const double *upper, bool hidden_rows,
                        struct error *error);
void presolve_free(struct presolve *presolve);

void presolve_expand_point(const struct presolve *presolve, const double *x, double *source_x);

/* Each appends a row of one program to a list of rows of the other. */
success presolve_reduce_row(const struct presolve *presolve, struct row row, struct row_set *rows);
success presolve_expand_row(const struct presolve *presolve, struct row row, struct row_set *rows);
