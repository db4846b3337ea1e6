/* What the separators look at: the rows of a relaxation, its optimum, and bounds that hold for the
 * whole search. As in the engine, variable columns + i is the activity of row i. */
#pragma once

#include "methods/integer/cuts/sum.h"
#include "methods/integer/relaxation.h"

/* slope * x[column] + constant, for an integer column. */
struct variable_bound {
    bool exists;
    int32_t column;
    double slope, constant;
};

struct separation_context {
    int64_t columns, rows;
    int64_t own_rows; /* those that are not cuts */
    const struct sparse *matrix;
    double *values, *lower, *upper;
    double *spans; /* how far each variable may move; a guess where it lacks a bound */
    bool *integer;
    struct variable_bound *below, *above; /* the nearest known, for each continuous column */
};

/* The context lasts until the relaxation's rows change. */
success separation_create(struct separation_context *context, struct relaxation *relaxation,
                          const struct domain *domain, struct arena *arena);

void separation_offer_bound(struct separation_context *context, int32_t column, bool is_upper,
                            struct variable_bound bound);

/* How far a variable lies from its variable bound on one side; infinite if it has none. */
double separation_variable_distance(const struct separation_context *context, int64_t variable,
                                    bool is_upper);

/* Adds factor * (a'x - r) for a row, which is zero at every point. */
static inline void separation_add_equation(const struct separation_context *context, int64_t row,
                                           double factor, struct sparse_sum *equation) {
    sum_add_row(equation, row_of(context->matrix, row, 0, 0), factor);
    sum_add(equation, context->columns + row, -factor);
}
