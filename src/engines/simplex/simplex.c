#include "engines/simplex/simplex.h"

#include "engines/simplex/crossover.h"
#include "engines/simplex/ranging.h"
#include "engines/simplex/rounds.h"

#include <stdlib.h>

/* All that depends on the rows, and is made anew when they change. */
struct body {
    struct arena arena;
    struct scaled_lp lp;
    struct tableau tableau, marked;
    struct rounds rounds;
    double *marked_lower, *marked_upper; /* NULL until the first mark */
    double *values, *multipliers;        /* unscaled, for the caller */
    double *start;                       /* x then y, for the next solve */
};

struct simplex {
    struct error *error;
    struct body *body;
    enum last_change history;
    enum simplex_status status;
    bool has_new_costs, has_start, start_has_y;
};

static void body_free(struct body *body) {
    if (!body)
        return;
    rounds_free(&body->rounds);
    tableau_free(&body->tableau);
    tableau_free(&body->marked);
    scaled_lp_free(&body->lp);
    arena_free(&body->arena);
    free(body);
}

static void *allocate(size_t size, struct error *error) {
    void *memory = calloc(1, size);
    if (!memory)
        error_set(error, WEDGE_ERROR_MEMORY, "out of memory for the simplex method");
    return memory;
}

/* Once the scaled LP is there. */
static success body_complete(struct body *body) {
    body->arena.error = body->lp.arena.error;
    body->values = arena_vector(&body->arena, body->lp.variables);
    body->multipliers = arena_vector(&body->arena, body->lp.variables);
    body->start = arena_vector(&body->arena, body->lp.variables);
    return arena_ok(&body->arena) && tableau_create(&body->tableau, &body->lp) &&
           rounds_create(&body->rounds, &body->tableau);
}

struct simplex *simplex_create(const struct program *program, struct error *error) {
    struct simplex *engine = allocate(sizeof *engine, error);
    if (!engine)
        return NULL;
    *engine = (struct simplex){.error = error, .body = allocate(sizeof(struct body), error)};
    if (engine->body && scaled_lp_create(&engine->body->lp, program, error) &&
        body_complete(engine->body))
        return engine;
    simplex_free(engine);
    return NULL;
}

void simplex_free(struct simplex *engine) {
    if (engine)
        body_free(engine->body);
    free(engine);
}

int64_t simplex_rows(const struct simplex *engine) {
    return engine->body->lp.rows;
}

int64_t simplex_columns(const struct simplex *engine) {
    return engine->body->lp.columns;
}

void simplex_set_bounds(struct simplex *engine, int64_t variable, double lower, double upper) {
    scaled_lp_set_bounds(&engine->body->lp, variable, lower, upper);
}

void simplex_set_cost(struct simplex *engine, int64_t column, double cost) {
    double old = engine->body->lp.cost[column];
    scaled_lp_set_cost(&engine->body->lp, column, cost);
    engine->has_new_costs |= engine->body->lp.cost[column] != old;
}

double simplex_lower(const struct simplex *engine, int64_t variable) {
    return engine->body->lp.lower[variable] * engine->body->lp.scale[variable];
}

double simplex_upper(const struct simplex *engine, int64_t variable) {
    return engine->body->lp.upper[variable] * engine->body->lp.scale[variable];
}

const struct sparse *simplex_matrix(const struct simplex *engine) {
    return &engine->body->lp.unscaled;
}

static success change_rows(struct simplex *engine, const bool *removed, const struct sparse *added,
                           const double *lower, const double *upper) {
    struct body *old = engine->body, *body = allocate(sizeof *body, engine->error);
    if (!body || !scaled_lp_change_rows(&body->lp, &old->lp, removed, added, lower, upper) ||
        !body_complete(body)) {
        body_free(body);
        return FAILED;
    }
    for (int32_t j = 0, next = 0; j < old->lp.variables; j++) {
        if (removed && j >= old->lp.columns && removed[j - old->lp.columns])
            continue;
        body->tableau.basis_status[next] = old->tableau.basis_status[j];
        body->tableau.value[next] = old->tableau.value[j];
        body->tableau.edge_weight[next++] = old->tableau.edge_weight[j];
    }
    vector_copy(old->lp.columns, old->start, body->start);
    engine->start_has_y = false;
    engine->body = body;
    body_free(old);
    return OK;
}

success simplex_append_rows(struct simplex *engine, const struct sparse *rows, const double *lower,
                            const double *upper) {
    return change_rows(engine, NULL, rows, lower, upper);
}

success simplex_remove_rows(struct simplex *engine, const bool *removed) {
    return change_rows(engine, removed, NULL, NULL, NULL);
}

static bool has_crossed_bounds(const struct scaled_lp *lp) {
    bool crossed = false;
    for (int32_t j = 0; j < lp->variables; j++)
        crossed |= !(lp->upper[j] - lp->lower[j] >= 0);
    return crossed;
}

/* Brings the tableau in line with what the caller has changed. */
static success take_changes(struct simplex *engine, const struct simplex_request *request) {
    struct body *body = engine->body;
    if (engine->has_new_costs) {
        scaled_lp_rescale_costs(&body->lp);
        tableau_restore_costs(&body->tableau);
        tableau_restore_tolerances(&body->tableau);
        if (engine->history != HISTORY_NONE)
            engine->history = HISTORY_NEW_COSTS;
    }
    if (engine->has_start) {
        tableau_restore_bounds(&body->tableau);
        TRY(cross_over(&body->tableau, body->start,
                       engine->start_has_y ? body->start + body->lp.columns : NULL, request));
        engine->history = HISTORY_NEW_COSTS;
    }
    engine->has_new_costs = engine->has_start = false;
    body->tableau.bounds_are_moved = true;
    return OK;
}

success simplex_solve(struct simplex *engine, const struct simplex_request *request,
                      struct simplex_outcome *outcome) {
    struct body *body = engine->body;
    const struct scaled_lp *lp = &body->lp;
    const struct tableau *tableau = &body->tableau;
    *outcome =
        (struct simplex_outcome){engine->status = SIMPLEX_INFEASIBLE, 0, NAN, INFINITY, false};
    if (has_crossed_bounds(lp)) {
        vector_fill(lp->variables, 0, body->rounds.certificate.certificate);
        return OK;
    }
    TRY(take_changes(engine, request) &&
        rounds_run(&body->rounds, request, engine->history, &engine->status));
    engine->history = HISTORY_NEW_LIMITS;
    outcome->status = engine->status;
    outcome->steps = body->rounds.budget.steps;
    outcome->objective =
        lp->offset + vector_dot(lp->columns, lp->cost, tableau->value) / lp->cost_scale;
    outcome->is_feasible = engine->status == SIMPLEX_OPTIMAL || tableau_is_primal_feasible(tableau);
    if (engine->status == SIMPLEX_OPTIMAL)
        outcome->bound = outcome->objective;
    else if (engine->status != SIMPLEX_INFEASIBLE)
        outcome->bound =
            lp->offset + tableau_dual_bound(tableau, tableau->reduced) / lp->cost_scale;
    return OK;
}

const uint8_t *simplex_basis(const struct simplex *engine) {
    return engine->body->tableau.basis_status;
}

void simplex_set_basis(struct simplex *engine, const uint8_t *statuses) {
    struct tableau *tableau = &engine->body->tableau;
    for (int32_t j = 0; j < tableau->lp->variables; j++) {
        bool is_basic = statuses[j] == BASIC;
        if (is_basic != (tableau->basis_status[j] == BASIC)) {
            tableau->is_factored = false;
            tableau->edge_weight[j] = 1;
        }
        tableau->basis_status[j] = statuses[j];
    }
    engine->has_start = false;
    engine->history = engine->history == HISTORY_NONE ? HISTORY_NEW_COSTS : engine->history;
}

success simplex_start_at(struct simplex *engine, const double *x, const double *y) {
    struct body *body = engine->body;
    vector_copy(body->lp.columns, x, body->start);
    if (y)
        vector_copy(body->lp.rows, y, body->start + body->lp.columns);
    engine->has_start = true;
    engine->start_has_y = y != NULL;
    return OK;
}

success simplex_mark(struct simplex *engine) {
    struct body *body = engine->body;
    if (!body->marked_lower) {
        body->marked_lower = arena_vector(&body->arena, body->lp.variables);
        body->marked_upper = arena_vector(&body->arena, body->lp.variables);
        TRY(arena_ok(&body->arena) && tableau_create(&body->marked, &body->lp));
    }
    vector_copy(body->lp.variables, body->lp.lower, body->marked_lower);
    vector_copy(body->lp.variables, body->lp.upper, body->marked_upper);
    return tableau_copy(&body->tableau, &body->marked);
}

success simplex_return_to_mark(struct simplex *engine) {
    struct body *body = engine->body;
    if (!body->marked_lower)
        return FAIL(engine->error, WEDGE_ERROR_ARGUMENT, "the simplex method has no marked basis");
    vector_copy(body->lp.variables, body->marked_lower, body->lp.lower);
    vector_copy(body->lp.variables, body->marked_upper, body->lp.upper);
    return tableau_copy(&body->marked, &body->tableau);
}

/* The dual first phase works within boxes of its own; this is its basis within the true bounds. */
static void compute_true_values(struct tableau *tableau, double *values) {
    const struct scaled_lp *lp = tableau->lp;
    for (int32_t j = 0; j < lp->variables; j++) {
        bool is_upper = isinf(lp->lower[j]) || (tableau->reduced[j] < 0 && isfinite(lp->upper[j]));
        double bound = is_upper ? lp->upper[j] : lp->lower[j];
        values[j] = isfinite(bound) ? bound : 0;
    }
    tableau_compute_values(tableau, values);
}

const double *simplex_values(struct simplex *engine) {
    struct body *body = engine->body;
    const double *scaled = body->tableau.value;
    if (body->rounds.dual.is_in_phase_one) {
        compute_true_values(&body->tableau, body->values);
        scaled = body->values;
    }
    for (int32_t j = 0; j < body->lp.variables; j++)
        body->values[j] = fabs(scaled[j]) < VALUE_DUST ? 0 : scaled[j] * body->lp.scale[j];
    return body->values;
}

const double *simplex_multipliers(struct simplex *engine) {
    struct body *body = engine->body;
    const struct tableau *tableau = &body->tableau;
    for (int32_t j = 0; j < body->lp.variables; j++) {
        double reduced = tableau->reduced[j];
        bool presses = fabs(reduced) > ENTRY_ROUNDING &&
                       !(tableau->freedom[j] & (reduced < 0 ? MAY_RISE : MAY_FALL));
        body->multipliers[j] = presses ? reduced / scaled_lp_dual_scale(&body->lp, j) : 0;
    }
    return body->multipliers;
}

const double *simplex_certificate(struct simplex *engine) {
    const struct certificate *certificate = &engine->body->rounds.certificate;
    return engine->status == SIMPLEX_UNBOUNDED ? certificate->ray : certificate->certificate;
}

void simplex_tableau_row(struct simplex *engine, int64_t basic, double *row) {
    struct tableau *tableau = &engine->body->tableau;
    const double *scale = tableau->lp->scale;
    tableau_compute_row(tableau, tableau->place[basic]);
    vector_fill(tableau->lp->variables, 0, row);
    for (int32_t k = 0; k < tableau->row.count; k++) {
        int32_t j = tableau->row.indices[k];
        row[j] = tableau->row.values[j] * scale[basic] / scale[j];
    }
    row[basic] = 1;
}

struct ranging simplex_cost_ranging(struct simplex *engine, int64_t column) {
    return ranging_of_cost(&engine->body->tableau, (int32_t)column);
}

struct ranging simplex_value_ranging(struct simplex *engine, int64_t nonbasic) {
    return ranging_of_value(&engine->body->tableau, (int32_t)nonbasic);
}

void simplex_tableau_column(struct simplex *engine, int64_t nonbasic, double *column) {
    struct tableau *tableau = &engine->body->tableau;
    const double *scale = tableau->lp->scale;
    tableau_compute_column(tableau, (int32_t)nonbasic);
    vector_fill(tableau->lp->variables, 0, column);
    for (int32_t k = 0; k < tableau->column.count; k++) {
        int32_t place = tableau->column.indices[k], j = tableau->basic[place];
        column[j] = -tableau->column.values[place] * scale[j] / scale[nonbasic];
    }
    column[nonbasic] = 1;
}
