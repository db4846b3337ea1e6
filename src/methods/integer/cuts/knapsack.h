/* An equation of the relaxation, rewritten as  sum of weight * y <= capacity  with every y >= 0:
 * each y is a variable's distance from one of its bounds. Cuts are derived in this form. The
 * equation is summed from the rows themselves, so an inexact tableau can weaken a cut but not
 * falsify it. */
#pragma once

#include "methods/integer/cuts/cut_pool.h"

struct item {
    int32_t variable;
    bool from_upper, from_variable_bound;
    bool is_free; /* an integer without bounds: its y is whole, but may be negative */
    double weight, value, range; /* y is `value` at the context's point, and at most `range` */
    double coefficient;          /* in the cut */
};

struct knapsack {
    const struct separation_context *context;
    struct item *integers, *reals; /* a real item with a positive weight is left out */
    int64_t integer_count, real_count;
    int64_t active_count;   /* the integers that are not 0 come first */
    double capacity, terms; /* the second is the size of what was summed to the first */
    double real_load;       /* the sum of weight * value over the reals */
    struct sparse_sum weights;
    struct ranked *order; /* room for the separators */
    double *partial_sums;
};

enum substitution {
    SIMPLE_BOUNDS,  /* and slacks that are whole count as integers */
    VARIABLE_BOUNDS /* where they are nearer */
};

success knapsack_create(struct knapsack *knapsack, const struct separation_context *context,
                        struct arena *arena);

/* Rewrites sign * equation = 0. False if it cannot give a cut. */
bool knapsack_fill(struct knapsack *knapsack, const struct sparse_sum *equation, double sign,
                   enum substitution substitution);

/* Measures an integer item from its other bound, which must be finite. */
void knapsack_complement(struct knapsack *knapsack, struct item *item);

/* Hands over the cut whose integers have their `coefficient`, and whose reals have their weight
 * times `real_factor`. */
success knapsack_emit(const struct knapsack *knapsack, double real_factor, double limit,
                      struct cut_pool *pool);

/* Lifted cover cuts of a knapsack whose integers are binary. Without real items the lifting is that
 * of Letchford and Souli (2019); with them, that of Marchand and Wolsey (1997), which after
 * variable bounds gives flow covers. */
/* May complement items. */
success cut_by_cover(struct knapsack *knapsack, struct cut_pool *pool);

/* Mixed-integer rounding of a knapsack (Marchand and Wolsey, 2001). On a row of the tableau, with
 * the divisor 1, it is Gomory's mixed-integer cut. */
/* Rounds the knapsack after dividing it. */
success cut_by_rounding(struct knapsack *knapsack, double divisor, struct cut_pool *pool);

/* Searches for the divisor and the complemented items that give the deepest cut. */
success cut_by_best_rounding(struct knapsack *knapsack, struct cut_pool *pool);

/* Gomory's fractional cut, if the knapsack has no real items. It is weaker, but its coefficients
 * are whole, so rounding errors do not pile up from cut to cut. */
success cut_by_flooring(struct knapsack *knapsack, struct cut_pool *pool);
