#include "engines/simplex/dual.h"

#include "engines/simplex/tolerances.h"

enum { STALLED_STEPS = 40, MOST_SET_ASIDE = 30, CUTOFF_TEST_INTERVAL = 10 };
static const double free_box = 1000;

success dual_create(struct dual_simplex *dual, struct tableau *tableau,
                    struct certificate *certificate, struct iteration_budget *budget,
                    struct arena *arena) {
    const struct scaled_lp *lp = tableau->lp;
    *dual = (struct dual_simplex){
        .tableau = tableau,
        .certificate = certificate,
        .budget = budget,
        .pricing = dual_pricing_create(tableau, arena),
        .breakpoints = arena_allocate(arena, lp->variables, sizeof(struct breakpoint)),
        .flipped = scattered_create(lp->rows, arena),
        .true_reduced = arena_vector(arena, lp->variables)};
    return arena_ok(arena);
}

static void shift_cost(struct tableau *tableau, int32_t variable, double shift) {
    tableau->cost[variable] += shift;
    tableau->reduced[variable] += shift;
    tableau->costs_are_moved = true;
}

/* Only nonbasic costs move, which leaves the prices, and so dual feasibility, as they are. */
void dual_perturb(struct dual_simplex *dual) {
    struct tableau *tableau = dual->tableau;
    for (int32_t j = 0; j < tableau->lp->variables; j++) {
        uint8_t freedom = tableau->freedom[j];
        if (freedom != MAY_RISE && freedom != MAY_FALL)
            continue;
        double size = PERTURBATION * (1 + fabs(tableau->cost[j]));
        size *= random_uniform(&dual->random, 1, 2);
        shift_cost(tableau, j, freedom == MAY_RISE ? size : -size);
    }
}

static void flip(struct tableau *tableau, int32_t variable) {
    tableau_stand(tableau, variable,
                  tableau->basis_status[variable] == NONBASIC_LOWER ? NONBASIC_UPPER
                                                                    : NONBASIC_LOWER);
}

double dual_flip_to_feasibility(struct tableau *tableau) {
    double largest = 0;
    for (int32_t j = 0; j < tableau->lp->variables; j++) {
        if (!tableau_is_attractive(tableau, j))
            continue;
        if (isfinite(tableau->upper[j] - tableau->lower[j]))
            flip(tableau, j);
        else
            largest = fmax(largest, fabs(tableau->reduced[j]));
    }
    return largest;
}

/* Makes the basis dual feasible by shifting costs, and lists the violations. */
static void take_stock(struct dual_simplex *dual) {
    struct tableau *tableau = dual->tableau;
    const struct scaled_lp *lp = tableau->lp;
    dual->objective = 0;
    for (int32_t j = 0; j < lp->variables; j++) {
        if (tableau_is_attractive(tableau, j)) {
            double margin = tableau->basis_status[j] == NONBASIC_FREE
                                ? 0
                                : tableau->dual_tolerance[j] * random_uniform(&dual->random, 1, 2);
            shift_cost(tableau, j, -tableau->reduced[j] - copysign(margin, tableau->reduced[j]));
        }
        dual->objective += tableau->cost[j] * tableau->value[j];
    }
    dual_pricing_rate_all(&dual->pricing);
}

static void flip_passed(struct dual_simplex *dual, int32_t count) {
    struct tableau *tableau = dual->tableau;
    const struct sparse *matrix = &tableau->lp->by_column;
    struct scattered *change = &dual->flipped;
    scattered_clear(change);
    for (int32_t k = 0; k < count; k++) {
        int32_t j = dual->breakpoints[k].variable;
        double old = tableau->value[j];
        flip(tableau, j);
        double step = tableau->value[j] - old;
        dual->objective += step * tableau->reduced[j];
        for (int64_t at = matrix->starts[j]; at < matrix->starts[j + 1]; at++)
            scattered_add(change, matrix->indices[at], step * matrix->values[at]);
    }
    sparse_lu_solve(&tableau->lu, change);
    for (int32_t k = 0; k < change->count; k++) {
        int32_t place = change->indices[k];
        tableau->value[tableau->basic[place]] -= change->values[place];
        dual_pricing_rate(&dual->pricing, place);
    }
}

static success step(struct dual_simplex *dual, int32_t place, bool to_upper,
                    struct dual_choice choice) {
    struct tableau *tableau = dual->tableau;
    int32_t leaving = tableau->basic[place], entering = choice.entering;
    double before = dual->objective, entry = tableau->row.values[entering];
    if (choice.flips > 0)
        flip_passed(dual, choice.flips);
    /* Harris's test may pick a reduced cost that is slightly wrong; the step must not go back. */
    if (tableau->reduced[entering] / entry * (to_upper ? 1 : -1) < 0) {
        dual->objective -= tableau->reduced[entering] * tableau->value[entering];
        shift_cost(tableau, entering, -tableau->reduced[entering]);
        before = dual->objective;
    }
    double bound = to_upper ? tableau->upper[leaving] : tableau->lower[leaving];
    double length = (tableau->value[leaving] - bound) / tableau->column.values[place];
    dual->objective += length * tableau->reduced[entering];
    tableau_move(tableau, entering, length);
    tableau_move_duals(tableau, place, tableau->reduced[entering] / entry);
    dual_pricing_update(&dual->pricing, place, entering);
    TRY(tableau_exchange(tableau, place, entering, to_upper ? NONBASIC_UPPER : NONBASIC_LOWER));
    dual_pricing_rate(&dual->pricing, place);
    dual->stalled_steps = dual->objective - before > UPDATE_ROUNDING ? 0 : dual->stalled_steps + 1;
    budget_count(dual->budget, (struct pivot){dual->is_in_phase_one ? "phase-1" : "dual", entering,
                                              leaving, to_upper});
    return OK;
}

/* No step repairs the violation at this place. Returns whether that proves infeasibility; if not,
 * something else changes, so that the method can go on. */
static bool is_dead_end(struct dual_simplex *dual, int32_t place, double violation) {
    struct tableau *tableau = dual->tableau;
    bool is_slight = violation_is_slight(tableau, tableau->basic[place]);
    if (!dual->is_in_phase_one && !is_slight &&
        certificate_from_row(dual->certificate, place, violation))
        return true;
    if (tableau->lu.updates > 0) {
        tableau->is_factored = false;
    } else if (is_slight) {
        tolerate_violation(tableau, tableau->basic[place]);
        dual_pricing_rate(&dual->pricing, place);
    } else {
        dual_pricing_set_aside(&dual->pricing, place);
    }
    return false;
}

/* Only the scaled LP's own costs give a bound, so with moved costs the test is made now and
 * then. */
static bool is_cut_off(struct dual_simplex *dual) {
    const struct simplex_request *request = dual->budget->request;
    struct tableau *tableau = dual->tableau;
    const struct scaled_lp *lp = tableau->lp;
    double cutoff = (request->cutoff - lp->offset) * lp->cost_scale;
    if (!request->has_cutoff || dual->is_in_phase_one || dual->objective < cutoff ||
        dual->budget->steps < dual->next_cutoff_test)
        return false;
    dual->next_cutoff_test = dual->budget->steps + CUTOFF_TEST_INTERVAL;
    if (!tableau->costs_are_moved)
        return tableau_dual_bound(tableau, tableau->reduced) >= cutoff;
    tableau_compute_reduced_costs(tableau, lp->cost, dual->true_reduced);
    return tableau_dual_bound(tableau, dual->true_reduced) >= cutoff;
}

static success keep_fit(struct dual_simplex *dual) {
    bool is_stalled = dual->stalled_steps >= STALLED_STEPS;
    if (!is_stalled && !tableau_needs_factoring(dual->tableau))
        return OK;
    if (tableau_needs_factoring(dual->tableau))
        TRY(tableau_refresh(dual->tableau));
    if (is_stalled) {
        dual_perturb(dual);
        dual->stalled_steps = 0;
    }
    take_stock(dual);
    return OK;
}

success dual_solve(struct dual_simplex *dual, enum simplex_status *status) {
    struct tableau *tableau = dual->tableau;
    dual->stalled_steps = dual->next_cutoff_test = 0;
    take_stock(dual);
    for (;;) {
        TRY(keep_fit(dual));
        int32_t place = dual_pricing_choose(&dual->pricing);
        if (place < 0 || dual->pricing.set_aside > MOST_SET_ASIDE) {
            *status = tableau_is_primal_feasible(tableau) ? SIMPLEX_OPTIMAL : SIMPLEX_FAILED;
            return OK;
        }
        *status = SIMPLEX_CUT_OFF;
        if (is_cut_off(dual) || !budget_may_step(dual->budget, status))
            return OK;
        tableau_compute_row(tableau, place);
        if (!dual_pricing_confirm(&dual->pricing, place))
            continue;
        int32_t leaving = tableau->basic[place];
        double violation = tableau_violation(tableau, leaving);
        struct dual_choice choice = dual_ratio_test(
            tableau, violation, tableau->primal_tolerance[leaving], dual->breakpoints);
        if (choice.entering < 0) {
            *status = SIMPLEX_INFEASIBLE;
            if (is_dead_end(dual, place, violation))
                return OK;
            continue;
        }
        tableau_compute_column(tableau, choice.entering);
        if (tableau_trusts_pivot(tableau, place, choice.entering))
            TRY(step(dual, place, violation > 0, choice));
        else
            dual_pricing_set_aside(&dual->pricing, place);
    }
}

static void stand_by_reduced_costs(struct tableau *tableau) {
    for (int32_t j = 0; j < tableau->lp->variables; j++)
        if (tableau->basis_status[j] != BASIC)
            tableau_stand(tableau, j, tableau->reduced[j] < 0 ? NONBASIC_UPPER : NONBASIC_LOWER);
    tableau_compute_values(tableau, tableau->value);
}

success dual_phase_one(struct dual_simplex *dual, enum simplex_status *status) {
    struct tableau *tableau = dual->tableau;
    for (int32_t j = 0; j < tableau->lp->variables; j++) {
        double width = isinf(tableau->lower[j]) && isinf(tableau->upper[j]) ? free_box : 1;
        tableau->lower[j] = isinf(tableau->lower[j]) ? -width : 0;
        tableau->upper[j] = isinf(tableau->upper[j]) ? width : 0;
    }
    stand_by_reduced_costs(tableau);
    dual->is_in_phase_one = true;
    success ok = dual_solve(dual, status);
    dual->is_in_phase_one = false;
    tableau_restore_bounds(tableau);
    if (ok)
        stand_by_reduced_costs(tableau);
    return ok;
}
