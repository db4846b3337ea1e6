#include "engines/simplex/simplex.h"

#include "engines/simplex/crossover.h"
#include "engines/simplex/ranging.h"
#include "engines/simplex/rounds.h"

#include <stdlib.h>

/* All that depends on the rows, and is made anew when they change. */
struct body {
    struct pool pool;
    struct form form;
    struct tableau tableau, marked;
    struct rounds rounds;
    double *marked_lower, *marked_upper; /* NULL until the first mark */
    double *values, *multipliers;        /* unscaled, for the caller */
    double *start;                       /* x then y, for the next solve */
};

struct engine {
    struct error *error;
    struct body *body;
    enum history history;
    enum engine_status status;
    bool has_new_costs, has_start, start_has_y;
};

static void body_free(struct body *body) {
    if (!body)
        return;
    rounds_free(&body->rounds);
    tableau_free(&body->tableau);
    tableau_free(&body->marked);
    form_free(&body->form);
    pool_free(&body->pool);
    free(body);
}

static void *allocate(size_t size, struct error *error) {
    void *memory = calloc(1, size);
    if (!memory)
        error_set(error, WEDGE_ERROR_MEMORY, "out of memory for the simplex method");
    return memory;
}

/* Once the form is there. */
static bool body_complete(struct body *body) {
    body->pool.error = body->form.pool.error;
    body->values = pool_vector(&body->pool, body->form.variables);
    body->multipliers = pool_vector(&body->pool, body->form.variables);
    body->start = pool_vector(&body->pool, body->form.variables);
    return pool_ok(&body->pool) && tableau_create(&body->tableau, &body->form) &&
           rounds_create(&body->rounds, &body->tableau);
}

struct engine *engine_create(const struct program *program, struct error *error) {
    struct engine *engine = allocate(sizeof *engine, error);
    if (!engine)
        return NULL;
    *engine = (struct engine){.error = error, .body = allocate(sizeof(struct body), error)};
    if (engine->body && form_create(&engine->body->form, program, error) &&
        body_complete(engine->body))
        return engine;
    engine_free(engine);
    return NULL;
}

void engine_free(struct engine *engine) {
    if (engine)
        body_free(engine->body);
    free(engine);
}

int64_t engine_rows(const struct engine *engine) {
    return engine->body->form.rows;
}

int64_t engine_columns(const struct engine *engine) {
    return engine->body->form.columns;
}

void engine_set_bounds(struct engine *engine, int64_t variable, double lower, double upper) {
    form_set_bounds(&engine->body->form, variable, lower, upper);
}

void engine_set_cost(struct engine *engine, int64_t column, double cost) {
    double old = engine->body->form.cost[column];
    form_set_cost(&engine->body->form, column, cost);
    engine->has_new_costs |= engine->body->form.cost[column] != old;
}

double engine_lower(const struct engine *engine, int64_t variable) {
    return engine->body->form.lower[variable] * engine->body->form.scale[variable];
}

double engine_upper(const struct engine *engine, int64_t variable) {
    return engine->body->form.upper[variable] * engine->body->form.scale[variable];
}

const struct sparse *engine_matrix(const struct engine *engine) {
    return &engine->body->form.unscaled;
}

static bool change_rows(struct engine *engine, const bool *removed, const struct sparse *added,
                        const double *lower, const double *upper) {
    struct body *old = engine->body, *body = allocate(sizeof *body, engine->error);
    if (!body || !form_change_rows(&body->form, &old->form, removed, added, lower, upper) ||
        !body_complete(body)) {
        body_free(body);
        return false;
    }
    for (int32_t j = 0, next = 0; j < old->form.variables; j++) {
        if (removed && j >= old->form.columns && removed[j - old->form.columns])
            continue;
        body->tableau.standing[next] = old->tableau.standing[j];
        body->tableau.value[next] = old->tableau.value[j];
        body->tableau.edge_weight[next++] = old->tableau.edge_weight[j];
    }
    vector_copy(old->form.columns, old->start, body->start);
    engine->start_has_y = false;
    engine->body = body;
    body_free(old);
    return true;
}

bool engine_append_rows(struct engine *engine, const struct sparse *rows, const double *lower,
                        const double *upper) {
    return change_rows(engine, NULL, rows, lower, upper);
}

bool engine_remove_rows(struct engine *engine, const bool *removed) {
    return change_rows(engine, removed, NULL, NULL, NULL);
}

static bool has_crossed_bounds(const struct form *form) {
    bool crossed = false;
    for (int32_t j = 0; j < form->variables; j++)
        crossed |= !(form->upper[j] - form->lower[j] >= 0);
    return crossed;
}

/* Brings the tableau in line with what the caller has changed. */
static bool take_changes(struct engine *engine, const struct engine_request *request) {
    struct body *body = engine->body;
    if (engine->has_new_costs) {
        form_rescale_costs(&body->form);
        tableau_restore_costs(&body->tableau);
        tableau_restore_tolerances(&body->tableau);
        if (engine->history != HISTORY_NONE)
            engine->history = HISTORY_NEW_COSTS;
    }
    if (engine->has_start) {
        tableau_restore_bounds(&body->tableau);
        TRY(cross_over(&body->tableau, body->start,
                       engine->start_has_y ? body->start + body->form.columns : NULL, request));
        engine->history = HISTORY_NEW_COSTS;
    }
    engine->has_new_costs = engine->has_start = false;
    body->tableau.bounds_are_moved = true;
    return true;
}

bool engine_solve(struct engine *engine, const struct engine_request *request,
                  struct engine_outcome *outcome) {
    struct body *body = engine->body;
    const struct form *form = &body->form;
    const struct tableau *tableau = &body->tableau;
    *outcome = (struct engine_outcome){engine->status = ENGINE_INFEASIBLE, 0, NAN, INFINITY, false};
    if (has_crossed_bounds(form)) {
        vector_fill(form->variables, 0, body->rounds.proof.certificate);
        return true;
    }
    TRY(take_changes(engine, request) &&
        rounds_run(&body->rounds, request, engine->history, &engine->status));
    engine->history = HISTORY_NEW_LIMITS;
    outcome->status = engine->status;
    outcome->steps = body->rounds.pace.steps;
    outcome->objective =
        form->offset + vector_dot(form->columns, form->cost, tableau->value) / form->cost_scale;
    outcome->is_feasible = engine->status == ENGINE_OPTIMAL || tableau_is_primal_feasible(tableau);
    if (engine->status == ENGINE_OPTIMAL)
        outcome->bound = outcome->objective;
    else if (engine->status != ENGINE_INFEASIBLE)
        outcome->bound =
            form->offset + tableau_dual_bound(tableau, tableau->reduced) / form->cost_scale;
    return true;
}

const uint8_t *engine_basis(const struct engine *engine) {
    return engine->body->tableau.standing;
}

void engine_set_basis(struct engine *engine, const uint8_t *standings) {
    struct tableau *tableau = &engine->body->tableau;
    for (int32_t j = 0; j < tableau->form->variables; j++) {
        bool is_basic = standings[j] == STANDS_BASIC;
        if (is_basic != (tableau->standing[j] == STANDS_BASIC)) {
            tableau->is_factored = false;
            tableau->edge_weight[j] = 1;
        }
        tableau->standing[j] = standings[j];
    }
    engine->has_start = false;
    engine->history = engine->history == HISTORY_NONE ? HISTORY_NEW_COSTS : engine->history;
}

bool engine_start_at(struct engine *engine, const double *x, const double *y) {
    struct body *body = engine->body;
    vector_copy(body->form.columns, x, body->start);
    if (y)
        vector_copy(body->form.rows, y, body->start + body->form.columns);
    engine->has_start = true;
    engine->start_has_y = y != NULL;
    return true;
}

bool engine_mark(struct engine *engine) {
    struct body *body = engine->body;
    if (!body->marked_lower) {
        body->marked_lower = pool_vector(&body->pool, body->form.variables);
        body->marked_upper = pool_vector(&body->pool, body->form.variables);
        TRY(pool_ok(&body->pool) && tableau_create(&body->marked, &body->form));
    }
    vector_copy(body->form.variables, body->form.lower, body->marked_lower);
    vector_copy(body->form.variables, body->form.upper, body->marked_upper);
    return tableau_copy(&body->tableau, &body->marked);
}

bool engine_return_to_mark(struct engine *engine) {
    struct body *body = engine->body;
    if (!body->marked_lower)
        return FAIL(engine->error, WEDGE_ERROR_ARGUMENT, "the simplex method has no marked basis");
    vector_copy(body->form.variables, body->marked_lower, body->form.lower);
    vector_copy(body->form.variables, body->marked_upper, body->form.upper);
    return tableau_copy(&body->marked, &body->tableau);
}

/* The dual first phase works within boxes of its own; this is its basis within the true bounds. */
static void compute_true_values(struct tableau *tableau, double *values) {
    const struct form *form = tableau->form;
    for (int32_t j = 0; j < form->variables; j++) {
        bool is_upper =
            isinf(form->lower[j]) || (tableau->reduced[j] < 0 && isfinite(form->upper[j]));
        double bound = is_upper ? form->upper[j] : form->lower[j];
        values[j] = isfinite(bound) ? bound : 0;
    }
    tableau_compute_values(tableau, values);
}

const double *engine_values(struct engine *engine) {
    struct body *body = engine->body;
    const double *scaled = body->tableau.value;
    if (body->rounds.dual.is_in_phase_one) {
        compute_true_values(&body->tableau, body->values);
        scaled = body->values;
    }
    for (int32_t j = 0; j < body->form.variables; j++)
        body->values[j] = fabs(scaled[j]) < 1e-25 ? 0 : scaled[j] * body->form.scale[j];
    return body->values;
}

const double *engine_multipliers(struct engine *engine) {
    struct body *body = engine->body;
    const struct tableau *tableau = &body->tableau;
    for (int32_t j = 0; j < body->form.variables; j++) {
        double reduced = tableau->reduced[j];
        bool presses =
            fabs(reduced) > 1e-15 && !(tableau->freedom[j] & (reduced < 0 ? MAY_RISE : MAY_FALL));
        body->multipliers[j] = presses ? reduced / form_dual_scale(&body->form, j) : 0;
    }
    return body->multipliers;
}

const double *engine_certificate(struct engine *engine) {
    const struct proof *proof = &engine->body->rounds.proof;
    return engine->status == ENGINE_UNBOUNDED ? proof->ray : proof->certificate;
}

void engine_tableau_row(struct engine *engine, int64_t basic, double *row) {
    struct tableau *tableau = &engine->body->tableau;
    const double *scale = tableau->form->scale;
    tableau_compute_row(tableau, tableau->place[basic]);
    vector_fill(tableau->form->variables, 0, row);
    for (int32_t k = 0; k < tableau->row.count; k++) {
        int32_t j = tableau->row.indices[k];
        row[j] = tableau->row.values[j] * scale[basic] / scale[j];
    }
    row[basic] = 1;
}

struct leeway engine_cost_leeway(struct engine *engine, int64_t column) {
    return leeway_of_cost(&engine->body->tableau, (int32_t)column);
}

struct leeway engine_value_leeway(struct engine *engine, int64_t nonbasic) {
    return leeway_of_value(&engine->body->tableau, (int32_t)nonbasic);
}

void engine_tableau_column(struct engine *engine, int64_t nonbasic, double *column) {
    struct tableau *tableau = &engine->body->tableau;
    const double *scale = tableau->form->scale;
    tableau_compute_column(tableau, (int32_t)nonbasic);
    vector_fill(tableau->form->variables, 0, column);
    for (int32_t k = 0; k < tableau->column.count; k++) {
        int32_t place = tableau->column.indices[k], j = tableau->basic[place];
        column[j] = -tableau->column.values[place] * scale[j] / scale[nonbasic];
    }
    column[nonbasic] = 1;
}
