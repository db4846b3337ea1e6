/* Writes an expression as text that parses to the same expression. */
#pragma once

#include "core/text.h"
#include "model/expression/expression.h"

/* `names` are spelt for the parser; with NULL they are x1, x2, ... */
success expression_print(const struct expression *expression, char *const *names,
                         struct text *text);
