/* An expression as a tape in postfix order. The subtree of node i is the range from its `first` to
 * i, so every walk is a loop and no length of sum can overflow the stack. */
#pragma once

#include "core/error.h"

enum operation {
    CONSTANT,
    VARIABLE,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    NEGATE,
    SQRT,
    EXP,
    LOG,
    LOG10,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH
};

enum { DEGREE_OTHER = 3 };

/* The last operand of node i is node i - 1. */
struct node {
    enum operation operation;
    int degree; /* as a polynomial, up to 2; else DEGREE_OTHER */
    int64_t first;
    int64_t variable;
    double constant;
};

struct expression {
    struct node *nodes;
    int64_t count, capacity;
};

/* A weighted subtree: an expression is the sum of its terms. */
struct term {
    int64_t root;
    double weight;
};

struct terms {
    struct term *items;
    int64_t count, capacity;
};

static inline bool is_binary(enum operation operation) {
    return operation >= ADD && operation <= POWER;
}

static inline int64_t left_operand(const struct expression *expression, int64_t node) {
    return expression->nodes[node - 1].first - 1;
}

/* The names of SQRT to TANH, in that order; NULL past the last. */
const char *function_name(int64_t index);

success expression_push_constant(struct expression *expression, double value, struct error *error);
success expression_push_variable(struct expression *expression, int64_t variable,
                                 struct error *error);

/* Applies an operation to the last subtree, or the last two. Constants are folded. */
success expression_apply(struct expression *expression, enum operation operation,
                         struct error *error);

/* Appends the terms of a subtree, looking through sums, signs and constant factors. */
success expression_terms(const struct expression *expression, struct term whole,
                         struct terms *terms, struct error *error);

void expression_free(struct expression *expression);
void terms_free(struct terms *terms);
