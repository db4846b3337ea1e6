/* A model as it is read, before the number of its variables is known. */
#pragma once

#include "model/expression/parser.h"
#include "model/problem.h"

struct draft_variable {
    double lower, upper, start;
    bool is_integer, is_used; /* used by the objective or a row */
};

struct draft_row {
    int64_t label; /* its place among the labels, or -1 */
    double lower, upper;
    int64_t first_entry;
};

struct draft {
    struct problem *problem; /* takes the names, the objective and the nonlinear rows at once */
    struct draft_variable *variables;
    int64_t variable_count, variable_capacity;
    bool has_objective, has_start;
    struct draft_row *rows; /* the linear ones */
    int64_t row_count, row_capacity;
    struct entries entries;
    struct names labels;
};

/* Reads every statement. The caller frees the draft, also after a failure. */
bool draft_parse(struct draft *draft, struct lexer *lexer);
void draft_free(struct draft *draft);
