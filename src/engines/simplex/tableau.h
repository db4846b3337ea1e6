/* A basis of a scaled LP with its factors and its primal and dual solutions, and the operations
 * that the primal and the dual method share. No tableau is stored: one row and one column at a time
 * are computed from the factors. All numbers are scaled. */
#pragma once

#include "engines/simplex/scaled_lp.h"
#include "engines/simplex/simplex.h"
#include "linalg/sparse_lu.h"

enum { MAY_RISE = 1, MAY_FALL = 2 };

struct tableau {
    struct arena arena;
    const struct scaled_lp *lp;

    /* The problem being solved, which the methods move away from the scaled LP's for a while. */
    double *cost, *lower, *upper;
    double *primal_tolerance, *dual_tolerance;
    double asked_tolerance; /* the request's, unscaled; 0 for a quick solve */
    bool costs_are_moved, bounds_are_moved, tolerances_are_moved;

    uint8_t *basis_status, *freedom; /* a basic variable has no freedom */
    int32_t *basic, *place;          /* the variable at each place of the basis, and the reverse */
    struct sparse_lu lu;
    double threshold; /* of the factorization; it rises after trouble */
    bool is_factored, has_reduced_costs;

    double *value, *reduced;
    double *edge_weight; /* of a basic variable: the squared length of its row of the inverse */

    struct scattered inverse_row, row; /* of the leaving variable; `row` covers the nonbasic ones */
    struct scattered column;           /* of the entering variable, by place */
    struct scattered work;             /* by place */
    int32_t *chosen;                   /* the variables offered to the last factorization */
};

/* With the rows' activities basic. The caller frees it, also after a failure. */
success tableau_create(struct tableau *tableau, const struct scaled_lp *lp);
void tableau_free(struct tableau *tableau);
success tableau_copy(const struct tableau *from, struct tableau *to);

/* Go back to the scaled LP's. After new bounds the values must be computed again. */
void tableau_restore_costs(struct tableau *tableau);
void tableau_restore_bounds(struct tableau *tableau);
void tableau_restore_tolerances(struct tableau *tableau);

/* Makes a variable nonbasic at that bound; if it has none, at its other bound or at zero. */
static inline void tableau_stand(struct tableau *tableau, int32_t variable,
                                 enum basis_status basis_status) {
    double lower = tableau->lower[variable], upper = tableau->upper[variable];
    if (upper < INFINITY && (basis_status == NONBASIC_UPPER || lower == -INFINITY)) {
        tableau->basis_status[variable] = NONBASIC_UPPER;
        tableau->freedom[variable] = lower < upper ? MAY_FALL : 0;
        tableau->value[variable] = upper;
    } else if (lower > -INFINITY) {
        tableau->basis_status[variable] = NONBASIC_LOWER;
        tableau->freedom[variable] = lower < upper ? MAY_RISE : 0;
        tableau->value[variable] = lower;
    } else {
        tableau->basis_status[variable] = NONBASIC_FREE;
        tableau->freedom[variable] = MAY_RISE | MAY_FALL;
        tableau->value[variable] = 0;
    }
}

/* Factors the basic variables' columns, and completes them with rows' activities where they lack
 * the rank. */
success tableau_factor(struct tableau *tableau);

/* Sets the basic entries of `value` from the others. */
void tableau_compute_values(struct tableau *tableau, double *value);
void tableau_compute_reduced_costs(struct tableau *tableau, const double *cost, double *reduced);

/* Factors, and computes the values and the reduced costs afresh. */
success tableau_refresh(struct tableau *tableau);

void tableau_compute_row(struct tableau *tableau, int32_t place);
void tableau_compute_column(struct tableau *tableau, int32_t variable);

/* The reduced cost of the computed column's variable, from that column. */
double tableau_column_slope(const struct tableau *tableau, int32_t variable);

/* Whether the row and the column agree on their common entry, well enough to pivot on it. If they
 * do not, or only just, the factors are marked for renewal. */
bool tableau_trusts_pivot(struct tableau *tableau, int32_t place, int32_t entering);

/* Moves a nonbasic variable, and the basic ones along its column. */
void tableau_move(struct tableau *tableau, int32_t entering, double step);

/* Takes `step` times the row from the reduced costs, the leaving variable's too. */
void tableau_move_duals(struct tableau *tableau, int32_t place, double step);

/* Exchanges two variables whose row and column are computed. */
success tableau_exchange(struct tableau *tableau, int32_t place, int32_t entering,
                         enum basis_status leaves_to);

static inline bool tableau_needs_factoring(const struct tableau *tableau) {
    return !tableau->is_factored || sparse_lu_is_full(&tableau->lu);
}

static inline enum basis_status tableau_nearer_bound(const struct tableau *tableau,
                                                     int32_t variable) {
    double value = tableau->value[variable];
    return tableau->upper[variable] - value < value - tableau->lower[variable] ? NONBASIC_UPPER
                                                                               : NONBASIC_LOWER;
}

/* How far a variable is above its upper bound, or (negative) below its lower; 0 if tolerated. */
static inline double tableau_violation(const struct tableau *tableau, int32_t variable) {
    double above = tableau->value[variable] - tableau->upper[variable];
    double below = tableau->value[variable] - tableau->lower[variable];
    double tolerance = tableau->primal_tolerance[variable];
    return above > tolerance ? above : below < -tolerance ? below : 0;
}

/* Whether moving the variable in a direction that it is free to take would lower the objective. */
static inline bool tableau_is_attractive(const struct tableau *tableau, int32_t variable) {
    double reduced = tableau->reduced[variable];
    return (tableau->freedom[variable] & (reduced < 0 ? MAY_RISE : MAY_FALL)) &&
           fabs(reduced) > tableau->dual_tolerance[variable];
}

bool tableau_is_primal_feasible(const struct tableau *tableau);
bool tableau_is_dual_feasible(const struct tableau *tableau);

/* The least of reduced'v within the scaled LP's bounds, which no feasible objective is below. */
double tableau_dual_bound(const struct tableau *tableau, const double *reduced);
