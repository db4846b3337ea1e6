/* Values and exact derivatives of expressions: reverse mode for the gradient, and forward over
 * reverse for the Hessian. Outside a function's domain they are NaN or infinite. */
#pragma once

#include "core/memory.h"
#include "model/expression/expression.h"

/* Room to differentiate one expression. */
struct tape {
    const struct expression *expression;
    struct tape_cell *cells;
    bool *seen; /* by variable; all false between calls */
    int64_t columns;
};

success tape_create(struct tape *tape, const struct expression *expression, int64_t columns,
                    struct arena *arena);

/* Returns the term's value and adds its gradient to `gradient`. */
double term_evaluate(struct tape *tape, struct term term, const double *x, double *gradient);

/* Adds the term's second derivatives to the dense `hessian`. */
void term_add_hessian(struct tape *tape, struct term term, const double *x, double *hessian);

/* An operation on one operand takes it as `right`. */
double operation_value(enum operation operation, double left, double right);
