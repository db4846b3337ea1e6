/* One part of a program, or the whole, as the iteration sees it. Variables and rows are both
 * `constraints`, in the order of system.h: each has an activity, x or A x, between two limits. A
 * finite limit of a constraint that is not an equality is a `side`, and gets a slack and a dual. */
#pragma once

#include "engines/ipm/system.h"
#include "model/program.h"

struct ipm_side {
    int64_t constraint;
    double sign, limit; /* 1 for a lower limit, -1 for an upper one */
};

/* How the parts of a program whose rows are spread combine their numbers, in place. */
struct ipm_reductions {
    success (*sum)(const void *group, double *values, int64_t count);
    success (*max)(const void *group, double *values, int64_t count);
    success (*agree)(const void *group, success ok);
};

struct ipm_part {
    const struct ipm_reductions *reductions; /* NULL if this part is the whole */
    const void *group;                       /* of the parts, for the reductions */
    bool follows;                            /* another part has the variables */
    struct arena *arena;
    struct ipm_system system;
    int64_t columns, constraints;
    double *lower, *upper;
    double offset;
    const double *cost;
    const struct sparse *quadratic;
    bool is_quadratic;
    bool ignores_cost; /* the iteration then seeks a feasible point, and cannot be unbounded */

    struct ipm_side *sides;
    int64_t side_count;

    /* The scaling. The data stays as it is: an activity is measured in this unit, and its
     * multiplier in the inverse. */
    double *unit;
};

/* Takes the variables and the objective from a program, which is NULL in a part that follows, and
 * makes room for the limits of `rows` rows. */
success part_create(struct ipm_part *part, const struct program *program, int64_t rows,
                    struct arena *arena);

/* Once the rows' limits are filled in. */
success part_list_sides(struct ipm_part *part);

static inline bool is_equality(const struct ipm_part *part, int64_t k) {
    return part->lower[k] == part->upper[k];
}

/* A fixed variable and a row without limits drop out of the equations. */
static inline bool takes_part(const struct ipm_part *part, int64_t k) {
    return k < part->columns ? !is_equality(part, k)
                             : isfinite(part->lower[k]) || isfinite(part->upper[k]);
}

static inline double driving_cost(const struct ipm_part *part, int64_t j) {
    return part->ignores_cost ? 0 : part->cost[j];
}

static inline double within_limits(const struct ipm_part *part, int64_t k, double activity) {
    return activity < part->lower[k]   ? part->lower[k]
           : activity > part->upper[k] ? part->upper[k]
                                       : activity;
}

/* The limit that a multiplier of this sign presses; infinite if the sign is wrong. */
static inline double limit_under(const struct ipm_part *part, int64_t k, double multiplier) {
    return multiplier > 0 ? part->lower[k] : multiplier < 0 ? part->upper[k] : 0;
}

static inline void part_multiply(const struct ipm_part *part, enum reading reading,
                                 const double *vector, double *product) {
    part->system.multiply(part->system.self, reading, vector, product);
}

/* For [x; y], sets [A'y; A x] and the sizes of their terms, [|A|'|y|; |A||x|]. */
void part_multiply_with_terms(const struct ipm_part *part, const double *vector, double *product,
                              double *terms, double *work);

/* Entry j of |Q| |x|. */
double part_quadratic_terms(const struct ipm_part *part, int64_t j, const double *x);

/* These join the parts. Every branch of the iteration rests on their results alone, which all parts
 * share. part_largest turns a NaN into infinity. */
void part_sums(const struct ipm_part *part, double *values, int64_t count);
double part_sum(const struct ipm_part *part, double value);
double part_largest(const struct ipm_part *part, double value);
success part_agree(const struct ipm_part *part, success ok);

static inline bool part_leads(const struct ipm_part *part) {
    return !part->follows;
}
