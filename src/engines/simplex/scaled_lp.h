/* A linear program as the simplex method sees it: minimize cost'v subject to [A -I] v = 0 and
 * bounds on v, which is x and then the rows' activities. It is scaled by powers of two, so that
 * scaling loses no bits. */
#pragma once

#include "model/program.h"

struct form {
    struct pool pool;
    int32_t rows, columns, variables;
    struct sparse unscaled;  /* A by rows */
    struct sparse by_row;    /* A */
    struct sparse by_column; /* [A -I] */
    double *scale;           /* a variable is this times its scaled value */
    double cost_scale;       /* the scaled objective is this times the objective */
    double offset;           /* not scaled */
    double *cost, *lower, *upper;
};

/* Each leaves a form that the caller frees, also after a failure. The second keeps the scales of
 * the columns and of the rows that stay; `removed` and `added` may be NULL. */
bool form_create(struct form *form, const struct program *program, struct error *error);
bool form_change_rows(struct form *form, const struct form *old, const bool *removed,
                      const struct sparse *added, const double *lower, const double *upper);
void form_free(struct form *form);

/* Brings the typical cost to a moderate size, after costs have changed. */
void form_rescale_costs(struct form *form);

static inline void form_set_bounds(struct form *form, int64_t variable, double lower,
                                   double upper) {
    form->lower[variable] = lower / form->scale[variable];
    form->upper[variable] = upper / form->scale[variable];
}

static inline void form_set_cost(struct form *form, int64_t column, double cost) {
    form->cost[column] = cost * form->scale[column] * form->cost_scale;
}

/* What a scaled reduced cost is divided by to unscale it. */
static inline double form_dual_scale(const struct form *form, int64_t variable) {
    return form->scale[variable] * form->cost_scale;
}
