#include "engines/simplex/rounds.h"

#include "engines/simplex/refine.h"
#include "engines/simplex/tolerances.h"

enum { MOST_ROUNDS = 40, MOST_FAILURES = 4, MOST_TIGHTENINGS = 2, STRICT_ROUNDS = 6 };

success rounds_create(struct rounds *rounds, struct tableau *tableau) {
    *rounds = (struct rounds){.arena = {.error = tableau->arena.error}, .tableau = tableau};
    return certificate_create(&rounds->certificate, tableau, &rounds->arena) &&
           dual_create(&rounds->dual, tableau, &rounds->certificate, &rounds->budget,
                       &rounds->arena) &&
           primal_create(&rounds->primal, tableau, &rounds->certificate, &rounds->budget,
                         &rounds->arena);
}

void rounds_free(struct rounds *rounds) {
    arena_free(&rounds->arena);
}

/* Takes back what the methods moved, and brings the factors and the solutions up to date. */
static success settle(struct tableau *tableau) {
    bool has_values = !tableau->bounds_are_moved;
    if (tableau->costs_are_moved)
        tableau_restore_costs(tableau);
    if (tableau->bounds_are_moved)
        tableau_restore_bounds(tableau);
    if (tableau_needs_factoring(tableau))
        return tableau_refresh(tableau);
    if (!has_values)
        tableau_compute_values(tableau, tableau->value);
    if (!tableau->has_reduced_costs)
        tableau_compute_reduced_costs(tableau, tableau->cost, tableau->reduced);
    return OK;
}

static success run_dual(struct rounds *rounds, bool is_cold, bool may_need_phase_one,
                        enum simplex_status *status) {
    struct tableau *tableau = rounds->tableau;
    if (is_cold) {
        dual_flip_to_feasibility(tableau);
        dual_perturb(&rounds->dual);
    }
    if (is_cold || (may_need_phase_one && !tableau_is_dual_feasible(tableau))) {
        if (dual_flip_to_feasibility(tableau) <= SHIFTABLE) {
            tableau_compute_values(tableau, tableau->value);
            return dual_solve(&rounds->dual, status);
        }
        TRY(dual_phase_one(&rounds->dual, status));
        if (*status == SIMPLEX_STEP_LIMIT || *status == SIMPLEX_INTERRUPTED)
            return OK;
        /* With no dual solution, the problem is unbounded or infeasible. */
        if (*status == SIMPLEX_OPTIMAL && dual_flip_to_feasibility(tableau) > SHIFTABLE)
            return settle(tableau) && primal_solve(&rounds->primal, status);
    }
    return dual_solve(&rounds->dual, status);
}

/* The first round follows the history. Later ones clean up after moved costs or bounds, or try the
 * other method after a failure. */
static success run_round(struct rounds *rounds, int round, enum last_change history, int failures,
                         enum simplex_status *status) {
    struct tableau *tableau = rounds->tableau;
    rounds->budget.patience = rounds->budget.steps + 10000 + 30 * (int64_t)tableau->lp->variables;
    bool is_primal = (failures % 2 == 1) != rounds->budget.request->prefers_primal;
    if (is_primal ||
        ((round > 0 || history == HISTORY_NEW_COSTS) && tableau_is_primal_feasible(tableau)))
        return primal_solve(&rounds->primal, status);
    return run_dual(rounds, round == 0 && history == HISTORY_NONE, round == 0, status);
}

/* A ray, once found, holds whatever the basis: all it needs is a feasible point. */
static bool is_concluded(const struct tableau *tableau, bool has_ray) {
    return tableau_is_primal_feasible(tableau) && (has_ray || tableau_is_dual_feasible(tableau));
}

static success polish(struct tableau *tableau, int *tightenings) {
    if (tableau->lu.updates > 0)
        TRY(tableau_refresh(tableau));
    refine_solutions(tableau);
    if ((*tightenings)++ < MOST_TIGHTENINGS)
        tighten_tolerances(tableau);
    return OK;
}

success rounds_run(struct rounds *rounds, const struct simplex_request *request,
                   enum last_change history, enum simplex_status *status) {
    struct tableau *tableau = rounds->tableau;
    rounds->budget = (struct iteration_budget){.request = request};
    tableau->asked_tolerance = request->tolerance;
    if (tableau->tolerances_are_moved)
        tableau_restore_tolerances(tableau);
    TRY(settle(tableau));
    bool has_ray = false;
    int failures = 0, tightenings = 0;
    for (int round = 0; round < MOST_ROUNDS && failures < MOST_FAILURES; round++) {
        TRY(run_round(rounds, round, history, failures, status) && settle(tableau));
        has_ray |= *status == SIMPLEX_UNBOUNDED;
        failures += *status == SIMPLEX_FAILED;
        if (*status != SIMPLEX_OPTIMAL && *status != SIMPLEX_UNBOUNDED && *status != SIMPLEX_FAILED)
            return OK;
        if (request->tolerance > 0 && is_concluded(tableau, has_ray))
            TRY(polish(tableau, &tightenings));
        /* By now each pivot may only be trading one rounding error for another. */
        if (round >= STRICT_ROUNDS)
            tolerate_rounding(tableau);
        if (is_concluded(tableau, has_ray)) {
            if (request->tolerance > 0)
                snap_to_bounds(tableau);
            *status = has_ray ? SIMPLEX_UNBOUNDED : SIMPLEX_OPTIMAL;
            return OK;
        }
    }
    *status = SIMPLEX_FAILED;
    return OK;
}
