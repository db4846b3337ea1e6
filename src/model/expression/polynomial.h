/* Splits an expression into a polynomial of degree two and whatever is left. */
#pragma once

#include "model/entries.h"
#include "model/expression/expression.h"

/* constant + linear'x + x'(quadratic)x/2 + rest */
struct polynomial {
    double constant;
    struct entries linear; /* in row 0 */
    struct entries quadratic;
    struct terms rest;
};

/* Adds `weight` times the expression to the polynomial, and merges its entries. */
success polynomial_add(struct polynomial *polynomial, const struct expression *expression,
                       double weight, struct error *error);

static inline bool polynomial_is_linear(const struct polynomial *polynomial) {
    return polynomial->quadratic.count == 0 && polynomial->rest.count == 0;
}

void polynomial_free(struct polynomial *polynomial);
