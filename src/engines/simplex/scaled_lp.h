/* A linear program as the simplex method sees it: minimize cost'v subject to [A -I] v = 0 and
 * bounds on v, which is x and then the rows' activities. It is scaled by powers of two, so that
 * scaling loses no bits. */
#pragma once

#include "model/program.h"

struct scaled_lp {
    struct arena arena;
    int32_t rows, columns, variables;
    struct sparse unscaled;  /* A by rows */
    struct sparse by_row;    /* A */
    struct sparse by_column; /* [A -I] */
    double *scale;           /* a variable is this times its scaled value */
    double cost_scale;       /* the scaled objective is this times the objective */
    double offset;           /* not scaled */
    double *cost, *lower, *upper;
};

/* Each leaves a scaled LP that the caller frees, also after a failure. The second keeps the scales
 * of the columns and of the rows that stay; `removed` and `added` may be NULL. */
success scaled_lp_create(struct scaled_lp *lp, const struct program *program, struct error *error);
success scaled_lp_change_rows(struct scaled_lp *lp, const struct scaled_lp *old,
                              const bool *removed, const struct sparse *added, const double *lower,
                              const double *upper);
void scaled_lp_free(struct scaled_lp *lp);

/* Brings the typical cost to a moderate size, after costs have changed. */
void scaled_lp_rescale_costs(struct scaled_lp *lp);

static inline void scaled_lp_set_bounds(struct scaled_lp *lp, int64_t variable, double lower,
                                        double upper) {
    lp->lower[variable] = lower / lp->scale[variable];
    lp->upper[variable] = upper / lp->scale[variable];
}

static inline void scaled_lp_set_cost(struct scaled_lp *lp, int64_t column, double cost) {
    lp->cost[column] = cost * lp->scale[column] * lp->cost_scale;
}

/* What a scaled reduced cost is divided by to unscale it. */
static inline double scaled_lp_dual_scale(const struct scaled_lp *lp, int64_t variable) {
    return lp->scale[variable] * lp->cost_scale;
}
