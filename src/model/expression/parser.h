/* Parses expressions, and rows made of them. */
#pragma once

#include "model/expression/expression.h"
#include "model/expression/lexer.h"
#include "model/names.h"

enum { NESTING_LIMIT = 1000 };

/* With a positive `count`, the variables are those names, or x1 to x<count>. With 0, each new name
 * is added to `names` as a variable. */
struct variables {
    struct names *names;
    int64_t count;
};

/* lower <= expression <= upper */
struct parsed_row {
    struct token label; /* of length 0 for none */
    struct expression expression;
    double lower, upper;
};

/* Appends one subtree to `expression`. */
success parse_expression(struct lexer *lexer, struct variables variables,
                         struct expression *expression);

/* A text that holds one finite expression, on any number of lines, and nothing else. */
success parse_whole_expression(const char *text, const char *place, struct variables variables,
                               struct expression *expression, struct error *error);

/* Fails if the expression, which began at `start`, is an infinite constant. */
success check_finite_expression(const struct lexer *lexer, const char *start,
                                const struct expression *expression);

/* Reads the name of a variable. */
success parse_variable(struct lexer *lexer, struct variables variables, int64_t *variable);

/* "[label:] a <= b" or "[label:] number <= a <= number", with any relation. The caller frees the
 * expression, also after a failure. */
success parse_row(struct lexer *lexer, struct variables variables, struct parsed_row *row);

/* Whether the name is that of a function or a constant. */
bool parser_reserves(struct token name);

/* The highest k of any x<k> in the text; 0 if there is none. */
int64_t highest_numbered_variable(const char *text);
