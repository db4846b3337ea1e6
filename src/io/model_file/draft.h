/* A model as it is read, before the number of its variables is known. */
#pragma once

#include "io/model_file/row_list.h"

struct draft_variable {
    double lower, upper, start;
    bool is_integer, is_used; /* used by the objective or a row */
};

struct draft {
    struct problem *problem; /* takes the names, the objective and the nonlinear rows at once */
    struct draft_variable *variables;
    int64_t variable_count, variable_capacity;
    bool has_objective, has_start;
    struct row_list rows;
};

/* Reads every statement. The caller frees the draft, also after a failure. */
success draft_parse(struct draft *draft, struct lexer *lexer);
void draft_free(struct draft *draft);

/* Whether a statement that began with this name could be taken for a heading. */
bool draft_is_keyword(struct token name);
