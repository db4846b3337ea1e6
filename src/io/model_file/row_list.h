/* Rows that were written as text. One that is linear once expanded becomes a row of A, and the
 * others become the problem's nonlinear rows. */
#pragma once

#include "comm/comm.h"
#include "model/expression/parser.h"
#include "model/expression/polynomial.h"
#include "model/problem.h"

struct linear_row {
    double lower, upper;
    int64_t first_entry;
};

struct row_list {
    struct linear_row *rows;
    int64_t count, capacity;
    struct entries entries;
    struct names labels, nonlinear_labels; /* one for each row; empty if it has none */
};

/* Expands a row that began at `start`. The caller frees `parts`, also after a failure. */
success row_expand_checked(const struct lexer *lexer, const char *start,
                           const struct parsed_row *row, struct polynomial *parts);

/* Takes over the expression of a row that is not linear. */
success row_list_add(struct row_list *list, struct problem *problem, struct parsed_row *row,
                     const struct polynomial *parts, const char *label);

/* Copies these linear rows into the arena. */
success row_list_block(const struct row_list *list, struct range share, struct arena *arena,
                       struct row_block *block);

void row_list_free(struct row_list *list);
