/* The current point, and how far it is from the conditions of an optimum. */
#pragma once

#include "engines/ipm/part.h"

/* A point or a direction. Under the homogeneous embedding, the leader has one more pair after those
 * of the sides: tau, to which every point is scaled so that it is 1, and kappa. */
struct primal_dual {
    double *values; /* [x; y] */
    double *slacks, *duals;
    double tau; /* of a direction, in every part */
};

/* The typical size of an activity and of a multiplier, in the part's units. */
struct sizes {
    double primal, dual;
};

struct ipm_iterate {
    struct primal_dual point;
    bool is_homogeneous;
    int64_t pairs;

    /* All below is set by ipm_iterate_measure. */
    double *product;        /* [A'y; A x] */
    double *residuals;      /* of stationarity for a variable, and of the limit for an equality */
    double *side_residuals; /* the room that the activity leaves, less the slack */
    double gap, mu;         /* the sum and the mean of slack times dual */
    double primal_residual, dual_residual; /* the largest, in the part's units */
    struct sizes sizes, least_sizes;
};

success primal_dual_create(struct primal_dual *point, const struct ipm_part *part);
success ipm_iterate_create(struct ipm_iterate *iterate, const struct ipm_part *part);

void ipm_iterate_set_embedding(struct ipm_iterate *iterate, const struct ipm_part *part,
                               bool is_homogeneous);
void ipm_iterate_measure(struct ipm_iterate *iterate, const struct ipm_part *part);

static inline double activity(const struct ipm_iterate *iterate, const struct ipm_part *part,
                              int64_t k) {
    return k < part->columns ? iterate->point.values[k] : iterate->product[k];
}

/* How far the activity is inside side p; negative if it is outside. */
static inline double side_room(const struct ipm_iterate *iterate, const struct ipm_part *part,
                               int64_t p) {
    struct ipm_side side = part->sides[p];
    return side.sign * (activity(iterate, part, side.constraint) - side.limit);
}

/* The ratio of multiplier to activity that is typical for a constraint. */
static inline double typical_weight(const struct ipm_part *part, struct sizes sizes, int64_t k) {
    return sizes.dual / sizes.primal / (part->unit[k] * part->unit[k]);
}

/* Sets the multiplier of each row that is not an equality from the duals of its sides. */
void primal_dual_join_duals(struct primal_dual *point, const struct ipm_part *part);
