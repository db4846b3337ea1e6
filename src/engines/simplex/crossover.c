#include "engines/simplex/crossover.h"

#include "engines/simplex/primal.h"

enum { BETWEEN_BOUNDS = MAY_RISE | MAY_FALL };

/* Of a variable's distance from its bound and its multiplier, the smaller is taken for zero.
 * Returns whether it is at the bound. */
static bool make_complementary(struct tableau *tableau, int32_t variable) {
    bool is_upper = tableau_nearer_bound(tableau, variable) == NONBASIC_UPPER;
    double bound = is_upper ? tableau->upper[variable] : tableau->lower[variable];
    double sign = is_upper ? -1 : 1, distance = sign * (tableau->value[variable] - bound);
    double pressure = sign * tableau->reduced[variable];
    if (tableau->lower[variable] == tableau->upper[variable])
        return true;
    if (pressure < distance || pressure < 0)
        tableau->reduced[variable] = 0;
    return distance <= fmax(pressure, 0.01 * tableau->primal_tolerance[variable]);
}

/* For now a nonbasic variable may lie between its bounds, and a basic one have a multiplier. */
static success load(struct tableau *tableau, const double *x, const double *y) {
    const struct scaled_lp *lp = tableau->lp;
    for (int32_t j = 0; j < lp->variables; j++)
        tableau->basis_status[j] = j < lp->columns ? NONBASIC_FREE : BASIC;
    TRY(tableau_factor(tableau));
    vector_fill(lp->variables, 1, tableau->edge_weight);
    for (int32_t i = 0; i < lp->rows; i++)
        tableau->reduced[lp->columns + i] =
            y && isfinite(y[i]) ? y[i] * scaled_lp_dual_scale(lp, lp->columns + i) : 0;
    for (int32_t j = 0; j < lp->columns; j++) {
        double value = isfinite(x[j]) ? x[j] / lp->scale[j] : 0;
        tableau->value[j] = fmin(fmax(value, lp->lower[j]), lp->upper[j]);
        tableau->reduced[j] =
            y ? lp->cost[j] - sparse_dot(&lp->by_column, j, tableau->reduced + lp->columns) : 0;
        tableau->freedom[j] = BETWEEN_BOUNDS;
    }
    tableau_compute_values(tableau, tableau->value);
    for (int32_t j = 0; j < lp->variables; j++)
        if (make_complementary(tableau, j) && j < lp->columns)
            tableau_stand(tableau, j, tableau_nearer_bound(tableau, j));
    return OK;
}

/* Harris's test for a change of the reduced costs by `step` times the row, which prefers variables
 * between their bounds. Returns the variable that blocks it, or -1. */
static int32_t dual_blocker(const struct tableau *tableau, double step) {
    const struct scattered *row = &tableau->row;
    double longest = fabs(step), largest = 0;
    int32_t best = -1;
    for (int pass = 0; pass < 2 && (pass == 0 || longest < fabs(step)); pass++)
        for (int32_t k = 0; k < row->count; k++) {
            int32_t j = row->indices[k];
            double entry = copysign(1, step) * row->values[j], rate = fabs(entry);
            if (rate < WORN_PIVOT || !(tableau->freedom[j] & (entry > 0 ? MAY_RISE : MAY_FALL)))
                continue;
            double slack = copysign(1, entry) * tableau->reduced[j];
            double merit = tableau->freedom[j] == BETWEEN_BOUNDS ? 100 * rate : rate;
            if (pass == 0) {
                longest = fmin(longest, fmax(slack + tableau->dual_tolerance[j], 0) / rate);
            } else if (slack <= longest * rate && merit > largest) {
                largest = merit;
                best = j;
            }
        }
    return best;
}

/* Takes a basic variable's multiplier to zero, or the variable out of the basis. */
static success push_dual(struct tableau *tableau, int32_t variable) {
    int32_t place = tableau->place[variable];
    double step = tableau->reduced[variable];
    tableau_compute_row(tableau, place);
    int32_t entering = dual_blocker(tableau, step);
    if (entering < 0) {
        tableau_move_duals(tableau, place, step);
        return OK;
    }
    tableau_compute_column(tableau, entering);
    if (!tableau_trusts_pivot(tableau, place, entering))
        return OK;
    double shorter = tableau->reduced[entering] / tableau->row.values[entering];
    tableau_move_duals(tableau, place, shorter * step > 0 ? shorter : 0);
    return tableau_exchange(tableau, place, entering, tableau_nearer_bound(tableau, variable));
}

/* The bound to push the variable of the computed column to: downhill, or else the nearer one. */
static double push_target(const struct tableau *tableau, int32_t variable) {
    double slope = tableau_column_slope(tableau, variable);
    bool is_upper = fabs(slope) > tableau->dual_tolerance[variable]
                        ? slope < 0
                        : tableau_nearer_bound(tableau, variable) == NONBASIC_UPPER;
    return is_upper ? tableau->upper[variable] : tableau->lower[variable];
}

/* Takes a variable between its bounds to one of them, or into the basis. */
static success push_primal(struct tableau *tableau, int32_t variable) {
    tableau_compute_column(tableau, variable);
    double value = tableau->value[variable], target = push_target(tableau, variable);
    struct blocker block =
        primal_ratio_test(tableau, target > value ? 1 : -1, fabs(target - value));
    if (isinf(block.step)) {
        target = target > value ? tableau->lower[variable] : tableau->upper[variable];
        target = isfinite(target) ? target : 0;
        block = primal_ratio_test(tableau, target > value ? 1 : -1, fabs(target - value));
    }
    tableau_move(tableau, variable, target > value ? block.step : -block.step);
    if (block.place >= 0) {
        tableau_compute_row(tableau, block.place);
        if (tableau_trusts_pivot(tableau, block.place, variable))
            return tableau_exchange(tableau, block.place, variable,
                                    block.is_upper ? NONBASIC_UPPER : NONBASIC_LOWER);
    }
    tableau_stand(tableau, variable, tableau_nearer_bound(tableau, variable));
    return OK;
}

static bool may_push(const struct simplex_request *request) {
    return !request->may_step || request->may_step(request->user);
}

success cross_over(struct tableau *tableau, const double *x, const double *y,
                   const struct simplex_request *request) {
    const struct scaled_lp *lp = tableau->lp;
    TRY(load(tableau, x, y));
    for (int32_t j = lp->columns; j < lp->variables; j++) {
        if (tableau_needs_factoring(tableau))
            TRY(tableau_factor(tableau));
        if (tableau->basis_status[j] == BASIC && tableau->reduced[j] != 0 && may_push(request))
            TRY(push_dual(tableau, j));
    }
    tableau->is_factored = false;
    for (int32_t j = 0; j < lp->columns; j++) {
        if (tableau_needs_factoring(tableau)) {
            TRY(tableau_factor(tableau));
            tableau_compute_values(tableau, tableau->value);
        }
        if (tableau->freedom[j] != BETWEEN_BOUNDS)
            continue;
        if (may_push(request))
            TRY(push_primal(tableau, j));
        else
            tableau_stand(tableau, j, tableau_nearer_bound(tableau, j));
    }
    tableau->has_reduced_costs = false;
    return OK;
}
