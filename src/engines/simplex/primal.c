#include "engines/simplex/primal.h"

#include "engines/simplex/tolerances.h"

enum { STALLED_STEPS = 50, MOST_POOR_WEIGHTS = 3 };

success primal_create(struct primal_simplex *primal, struct tableau *tableau,
                      struct certificate *certificate, struct iteration_budget *budget,
                      struct arena *arena) {
    int32_t count = tableau->lp->variables;
    *primal = (struct primal_simplex){.tableau = tableau,
                                      .certificate = certificate,
                                      .budget = budget,
                                      .weight = arena_vector(arena, count),
                                      .is_reference = arena_allocate(arena, count, sizeof(bool))};
    return arena_ok(arena);
}

/* How far the variable at a place may go at the given rate; the step is infinite without limit. */
static inline struct blocker room_at(const struct tableau *tableau, int32_t place, double rate) {
    int32_t variable = tableau->basic[place];
    double violation = tableau_violation(tableau, variable);
    if (violation * rate > 0)
        return (struct blocker){place, false, INFINITY};
    bool is_upper = violation != 0 ? violation > 0 : rate > 0;
    double bound = is_upper ? tableau->upper[variable] : tableau->lower[variable];
    return (struct blocker){place, is_upper, (bound - tableau->value[variable]) / rate};
}

struct blocker primal_ratio_test(const struct tableau *tableau, double direction, double reach) {
    const struct scattered *column = &tableau->column;
    double smallest = tableau->lu.updates == 0 ? LEAST_PIVOT : UPDATED_PIVOT, longest = reach;
    for (int32_t k = 0; k < column->count; k++) {
        int32_t place = column->indices[k];
        double rate = -direction * column->values[place];
        if (fabs(rate) <= smallest)
            continue;
        double own = room_at(tableau, place, rate).step +
                     tableau->primal_tolerance[tableau->basic[place]] / fabs(rate);
        longest = own < longest ? own : longest;
    }
    struct blocker best = {-1, false, reach};
    for (int32_t k = 0; longest < reach && k < column->count; k++) {
        int32_t place = column->indices[k];
        double rate = -direction * column->values[place];
        if (fabs(rate) <= smallest)
            continue;
        struct blocker own = room_at(tableau, place, rate);
        if (own.step <= longest) {
            best = own;
            smallest = fabs(rate);
        }
    }
    best.step = fmax(best.step, 0);
    return best;
}

static void reset_weights(struct primal_simplex *primal) {
    for (int32_t j = 0; j < primal->tableau->lp->variables; j++) {
        primal->weight[j] = 1;
        primal->is_reference[j] = primal->tableau->basis_status[j] != BASIC;
    }
    primal->poor_weights = 0;
}

static int32_t choose_entering(const struct primal_simplex *primal) {
    const struct tableau *tableau = primal->tableau;
    int32_t best = -1;
    double largest = 0;
    for (int32_t j = 0; j < tableau->lp->variables; j++) {
        double square = tableau->reduced[j] * tableau->reduced[j];
        if (square > largest * primal->weight[j] && tableau_is_attractive(tableau, j)) {
            largest = square / primal->weight[j];
            best = j;
        }
    }
    return best;
}

static void update_weights(struct primal_simplex *primal, int32_t place, int32_t entering) {
    struct tableau *tableau = primal->tableau;
    const struct scattered *column = &tableau->column, *row = &tableau->row;
    double exact = primal->is_reference[entering], pivot = column->values[place];
    for (int32_t k = 0; k < column->count; k++) {
        int32_t i = column->indices[k];
        exact += primal->is_reference[tableau->basic[i]] * column->values[i] * column->values[i];
    }
    primal->poor_weights += primal->weight[entering] > 9 * exact;
    exact /= pivot * pivot;
    for (int32_t k = 0; k < row->count; k++) {
        int32_t j = row->indices[k];
        double weight = exact * row->values[j] * row->values[j];
        primal->weight[j] = weight > primal->weight[j] ? weight : primal->weight[j];
    }
    primal->weight[tableau->basic[place]] = fmax(exact, 1);
    tableau->edge_weight[entering] = 1;
}

/* Widens a bound of a basic variable to its value plus a margin, if it is not that far already. */
static void widen(struct tableau *tableau, int32_t variable, bool is_upper, double margin) {
    double *bound = is_upper ? &tableau->upper[variable] : &tableau->lower[variable];
    double wanted = tableau->value[variable] + (is_upper ? margin : -margin);
    if (is_upper ? wanted > *bound : wanted < *bound) {
        *bound = wanted;
        tableau->bounds_are_moved = true;
    }
}

static void perturb(struct primal_simplex *primal) {
    struct tableau *tableau = primal->tableau;
    for (int32_t i = 0; i < tableau->lp->rows; i++) {
        int32_t j = tableau->basic[i];
        if (tableau_violation(tableau, j) != 0)
            continue;
        double size = PERTURBATION * (1 + PERTURBED_VALUE * fabs(tableau->value[j]));
        widen(tableau, j, false, size * random_uniform(&primal->random, 1, 2));
        widen(tableau, j, true, size * random_uniform(&primal->random, 1, 2));
    }
    primal->stalled_steps = 0;
}

/* In the second phase, violations are rounding errors, and the bounds give way to them. */
static void absorb_violations(struct tableau *tableau) {
    for (int32_t i = 0; i < tableau->lp->rows; i++) {
        int32_t j = tableau->basic[i];
        double violation = tableau_violation(tableau, j);
        if (violation != 0)
            widen(tableau, j, violation > 0, tableau->primal_tolerance[j]);
    }
}

/* Gives each violation a cost of 1 for each unit, or starts the second phase if none is left. */
static void price_violations(struct primal_simplex *primal) {
    struct tableau *tableau = primal->tableau;
    bool is_violated = false;
    for (int32_t j = 0; j < tableau->lp->variables; j++) {
        bool is_basic = tableau->basis_status[j] == BASIC;
        double violation = is_basic ? tableau_violation(tableau, j) : 0;
        double cost = (violation > 0) - (violation < 0);
        is_violated |= violation != 0;
        if (!is_basic)
            tableau->reduced[j] -= tableau->cost[j];
        else if (cost != tableau->cost[j])
            tableau->has_reduced_costs = false;
        tableau->cost[j] = cost;
    }
    tableau->costs_are_moved = true;
    if (!is_violated) {
        primal->is_in_phase_one = false;
        tableau_restore_costs(tableau);
    }
}

static success keep_fit(struct primal_simplex *primal) {
    struct tableau *tableau = primal->tableau;
    if (tableau_needs_factoring(tableau)) {
        TRY(tableau_refresh(tableau));
        if (!primal->is_in_phase_one)
            absorb_violations(tableau);
    }
    if (primal->stalled_steps >= STALLED_STEPS)
        perturb(primal);
    if (primal->poor_weights > MOST_POOR_WEIGHTS)
        reset_weights(primal);
    if (primal->is_in_phase_one)
        price_violations(primal);
    if (!tableau->has_reduced_costs)
        tableau_compute_reduced_costs(tableau, tableau->cost, tableau->reduced);
    return OK;
}

/* Updated reduced costs drift. Sets the one that the column gives, and says if it attracts. */
static bool confirm_reduced_cost(struct tableau *tableau, int32_t entering) {
    double exact = tableau_column_slope(tableau, entering), believed = tableau->reduced[entering];
    tableau->reduced[entering] = exact;
    if (fabs(exact - believed) > STALE_REDUCED_COST * fabs(believed) && tableau->lu.updates > 0)
        tableau->is_factored = false;
    return tableau->is_factored && tableau_is_attractive(tableau, entering);
}

static success step(struct primal_simplex *primal, int32_t entering, double direction,
                    struct blocker block) {
    struct tableau *tableau = primal->tableau;
    const char *kind = primal->is_in_phase_one ? "phase-1" : "primal";
    if (block.place < 0) {
        tableau_move(tableau, entering, direction * block.step);
        tableau_stand(tableau, entering, direction > 0 ? NONBASIC_UPPER : NONBASIC_LOWER);
        budget_count(primal->budget, (struct pivot){"flip", entering, entering, direction > 0});
        return OK;
    }
    tableau_compute_row(tableau, block.place);
    if (!tableau_trusts_pivot(tableau, block.place, entering)) {
        if (tableau->is_factored)
            primal->weight[entering] = INFINITY;
        return OK;
    }
    int32_t leaving = tableau->basic[block.place];
    if (block.step == 0) /* Harris's test may pick a variable that is slightly past its bound */
        widen(tableau, leaving, block.is_upper, 0);
    bool is_stalled = block.step * fabs(tableau->reduced[entering]) <= UPDATE_ROUNDING;
    primal->stalled_steps = is_stalled ? primal->stalled_steps + 1 : 0;
    tableau_move(tableau, entering, direction * block.step);
    tableau_move_duals(tableau, block.place,
                       tableau->reduced[entering] / tableau->column.values[block.place]);
    update_weights(primal, block.place, entering);
    TRY(tableau_exchange(tableau, block.place, entering,
                         block.is_upper ? NONBASIC_UPPER : NONBASIC_LOWER));
    if (tableau->lp->lower[leaving] == tableau->lp->upper[leaving])
        tableau->freedom[leaving] = 0; /* a fixed variable stays out, however it was widened */
    budget_count(primal->budget, (struct pivot){kind, entering, leaving, block.is_upper});
    return OK;
}

/* Nothing blocks. Returns whether that proves a ray; if not, the variable is not tried again. */
static bool is_open_end(struct primal_simplex *primal, int32_t entering, double direction) {
    struct tableau *tableau = primal->tableau;
    if (tableau->lu.updates > 0) {
        tableau->is_factored = false;
        return false;
    }
    if (!primal->is_in_phase_one &&
        certificate_from_column(primal->certificate, entering, direction))
        return true;
    primal->weight[entering] = INFINITY;
    return false;
}

/* No variable attracts. The violations that are left are a proof, or slight, or a failure. */
static bool is_finished(struct primal_simplex *primal, enum simplex_status *status) {
    struct tableau *tableau = primal->tableau;
    *status = tableau_is_dual_feasible(tableau) ? SIMPLEX_OPTIMAL : SIMPLEX_FAILED;
    if (!primal->is_in_phase_one)
        return true;
    if (tableau->lu.updates > 0) {
        tableau->is_factored = false;
        return false;
    }
    *status = SIMPLEX_INFEASIBLE;
    if (certificate_from_violations(primal->certificate))
        return true;
    *status = SIMPLEX_FAILED;
    return !sharpen_or_tolerate(tableau);
}

success primal_solve(struct primal_simplex *primal, enum simplex_status *status) {
    struct tableau *tableau = primal->tableau;
    primal->is_in_phase_one = !tableau_is_primal_feasible(tableau);
    primal->stalled_steps = 0;
    reset_weights(primal);
    for (;;) {
        TRY(keep_fit(primal));
        int32_t entering = choose_entering(primal);
        if (entering < 0) {
            if (is_finished(primal, status))
                return OK;
            continue;
        }
        if (!budget_may_step(primal->budget, status))
            return OK;
        tableau_compute_column(tableau, entering);
        if (!confirm_reduced_cost(tableau, entering))
            continue;
        double direction = tableau->reduced[entering] < 0 ? 1 : -1;
        struct blocker block = primal_ratio_test(
            tableau, direction, tableau->upper[entering] - tableau->lower[entering]);
        *status = SIMPLEX_UNBOUNDED;
        if (isfinite(block.step))
            TRY(step(primal, entering, direction, block));
        else if (is_open_end(primal, entering, direction))
            return OK;
    }
}
