/* Turns the library's expression graphs into wedge's expressions. */
#pragma once

#include "io/nl/library.h"
#include "model/entries.h"
#include "model/expression/expression.h"

/* The nonlinear part of a function that is not foreign, with its defined variables written out. */
success graph_expression(ASL_fg *asl, int function, struct expression *expression,
                         struct error *error);

/* Appends a function's linear part, as row 0. */
success graph_linear_part(ASL_fg *asl, int function, struct entries *linear, struct error *error);

/* Adds linear terms to an expression that is not empty. */
success graph_add_linear(struct expression *expression, const struct entries *linear,
                         struct error *error);
