#include "analysis/sensitivity.h"

#include "analysis/edge_ratios.h"
#include "core/vector.h"
#include "distributed/broadcast.h"
#include "run/claim.h"
#include "tall/row_generation.h"
#include "verify/verify.h"

enum { DIRECTIONS_PER_PASS = 128 };

struct analysis {
    struct arena arena;
    const struct comm *comm;
    struct run run; /* whose solution is the vertex */
    struct optimal_basis basis;
    struct ranging *rangings; /* on rank 0: of each nonbasic variable of the engine */
};

success sensitivity_takes(const struct problem_class *problem_class, struct error *error) {
    return require_class(problem_class, LINEAR_ROWS | LINEAR_OBJECTIVE | CONTINUOUS,
                         "--sensitivity", error);
}

static int64_t variable_count(const struct simplex *engine) {
    return simplex_columns(engine) + simplex_rows(engine);
}

static bool is_at_limit(const struct simplex *engine, int64_t variable) {
    uint8_t basis_status = simplex_basis(engine)[variable];
    return basis_status == NONBASIC_LOWER || basis_status == NONBASIC_UPPER;
}

static success measure_listed_rows(struct analysis *analysis) {
    struct simplex *engine = analysis->basis.engine;
    analysis->rangings =
        arena_allocate(&analysis->arena, variable_count(engine), sizeof *analysis->rangings);
    TRY(analysis->rangings);
    for (int64_t j = 0; j < variable_count(engine) && run_may_go_on(&analysis->run); j++)
        if (is_at_limit(engine, j))
            analysis->rangings[j] = simplex_value_ranging(engine, j);
    return OK;
}

/* How x moves with some of the limits that the basis holds. */
struct edges {
    int64_t count, next_variable;
    int64_t variables[DIRECTIONS_PER_PASS];
    double steps[2 * DIRECTIONS_PER_PASS];
    double *directions, *column;
};

static void take_next_edges(struct analysis *analysis, struct edges *edges) {
    struct simplex *engine = analysis->basis.engine;
    int64_t n = simplex_columns(engine);
    edges->count = 0;
    while (edges->count < DIRECTIONS_PER_PASS && edges->next_variable < variable_count(engine) &&
           run_may_go_on(&analysis->run)) {
        int64_t j = edges->next_variable++, k = edges->count;
        if (!is_at_limit(engine, j))
            continue;
        simplex_tableau_column(engine, j, edges->column);
        vector_copy(n, edges->column, edges->directions + k * n);
        edges->steps[2 * k] = analysis->rangings[j].fall;
        edges->steps[2 * k + 1] = analysis->rangings[j].rise;
        edges->variables[edges->count++] = j;
    }
}

/* Collective. */
static success measure_other_rows(struct analysis *analysis) {
    const struct comm *comm = analysis->comm;
    const struct optimal_basis *basis = &analysis->basis;
    int64_t n = analysis->run.problem->columns;
    struct edges edges = {.directions = arena_matrix(&analysis->arena, DIRECTIONS_PER_PASS, n),
                          .column = arena_vector(&analysis->arena, n + basis->count)};
    TRY(comm_agree(comm, arena_ok(&analysis->arena)));
    for (;;) {
        if (comm->rank == 0)
            take_next_edges(analysis, &edges);
        TRY(comm_broadcast(comm, &edges.count, 1, sizeof edges.count));
        if (edges.count == 0)
            return OK;
        TRY(comm_broadcast(comm, edges.directions, edges.count * n, sizeof(double)) &&
            comm_broadcast(comm, edges.steps, 2 * edges.count, sizeof(double)) &&
            shorten_edge_steps(comm, analysis->run.problem, basis, edges.count, edges.directions,
                               edges.steps));
        for (int64_t k = 0; comm->rank == 0 && k < edges.count; k++)
            analysis->rangings[edges.variables[k]] =
                (struct ranging){edges.steps[2 * k], edges.steps[2 * k + 1]};
    }
}

/* Of the limit that holds a variable, or else of the nearer one. Equal limits move together. */
static struct stable_range limit_range(const struct analysis *analysis, int64_t variable,
                                       double value) {
    const struct simplex *engine = analysis->basis.engine;
    double lower = simplex_lower(engine, variable), upper = simplex_upper(engine, variable);
    if (isinf(lower) && isinf(upper))
        return (struct stable_range){NAN, NAN, NAN};
    bool is_upper = upper - value < value - lower;
    double given = is_upper ? upper : lower;
    if (!is_at_limit(engine, variable) && lower == upper)
        return (struct stable_range){given, given, given};
    if (!is_at_limit(engine, variable))
        return is_upper ? (struct stable_range){given, fmin(value, upper), INFINITY}
                        : (struct stable_range){given, -INFINITY, fmax(value, lower)};
    struct ranging ranging = analysis->rangings[variable];
    struct stable_range range = {given, given - ranging.fall, given + ranging.rise};
    if (lower < upper && is_upper)
        range.least = fmax(range.least, lower);
    else if (lower < upper)
        range.most = fmin(range.most, upper);
    return range;
}

static struct stable_range cost_range(const struct analysis *analysis, int64_t column) {
    struct ranging ranging = simplex_cost_ranging(analysis->basis.engine, column);
    double cost = analysis->basis.program.cost[column];
    if (analysis->run.problem->maximize)
        return (struct stable_range){-cost + 0.0, -cost - ranging.rise + 0.0, -cost + ranging.fall};
    return (struct stable_range){cost, cost - ranging.fall, cost + ranging.rise};
}

static success store_ranges(struct analysis *analysis) {
    const struct optimal_basis *basis = &analysis->basis;
    struct ranges *ranges = &analysis->run.solution->ranges;
    const double *values = simplex_values(basis->engine);
    int64_t n = basis->program.columns;
    TRY(solution_reserve_ranges(analysis->run.solution, basis->count));
    for (int64_t j = 0; j < n && run_may_go_on(&analysis->run); j++) {
        ranges->costs[j] = cost_range(analysis, j);
        ranges->bounds[j] = limit_range(analysis, j, values[j]);
    }
    ranges->row_count = 0;
    for (int64_t k = 0; k < basis->count; k++) {
        if (basis->is_tall && !is_at_limit(basis->engine, n + k))
            continue;
        ranges->rows[ranges->row_count] = basis->rows[k];
        ranges->activities[ranges->row_count] = values[n + k];
        ranges->limits[ranges->row_count++] = limit_range(analysis, n + k, values[n + k]);
    }
    return OK;
}

static success store_vertex(struct analysis *analysis) {
    const struct optimal_basis *basis = &analysis->basis;
    struct run *run = &analysis->run;
    struct solution *vertex = run->solution;
    const double *multipliers = simplex_multipliers(basis->engine);
    int64_t n = basis->program.columns;
    TRY(solution_set_columns(vertex, n) &&
        run_claim_multipliers(run, basis->count, multipliers + n, multipliers,
                              run->objective->sign));
    run_claim_point(run, basis->x);
    for (int64_t k = 0; k < vertex->binding_count; k++)
        vertex->binding_rows[k] = basis->rows[vertex->binding_rows[k]];
    return store_ranges(analysis);
}

/* Collective. Leaves the vertex on every rank, and says in the verdict whether it stands. */
static success analyze(struct analysis *analysis, const struct solution *optimum,
                       struct verdict *verdict) {
    const struct comm *comm = analysis->comm;
    struct run *run = &analysis->run;
    TRY(optimal_basis_find(&analysis->basis, run, optimum));
    if (!analysis->basis.is_found)
        return OK;
    TRY(comm_agree(comm, comm->rank != 0 || measure_listed_rows(analysis)));
    TRY(!analysis->basis.is_tall || measure_other_rows(analysis));
    TRY(comm_agree(comm, comm->rank != 0 || store_vertex(analysis)));
    TRY(broadcast_solution(comm, run->solution));
    struct limit_counts limits = {.first_crossed = -1};
    return run->solution->summary.status != WEDGE_OPTIMAL ||
           verify(comm, run->problem, run->options, &limits, run->solution, verdict);
}

success sensitivity_add(wedge_context *context, const struct problem *problem,
                        const struct run_origin *origin, struct solution *solution) {
    const struct comm *comm = &context->comm;
    struct objective objective = {0};
    struct solution vertex = solution_empty(&context->error);
    vertex.summary = solution->summary;
    vertex.history = solution->history;
    struct sweeper sweeper;
    struct analysis analysis = {.arena = {.error = &context->error},
                                .comm = comm,
                                .run = {.problem = problem,
                                        .options = &context->options,
                                        .objective = &objective,
                                        .sweeper = &sweeper,
                                        .solution = &vertex,
                                        .error = &context->error,
                                        .report = context->progress,
                                        .report_user = context->progress_user}};
    struct verdict verdict = {.flaw = "rounding errors kept it from an optimal basis"};
    run_start(&analysis.run, origin);
    analysis.run.progress.objective = solution->summary.objective;
    kernel_function *kernel = kernel_named(options_text(&context->options, OPTION_KERNEL));
    success ok = sweeper_create(&sweeper, comm, problem, kernel, most_blockers(problem->columns)) &&
                 comm_agree(comm, comm->rank != 0 || objective_create(&objective, problem, true,
                                                                      &context->error)) &&
                 analyze(&analysis, solution, &verdict);
    if (ok && verdict.holds) {
        solution_free(solution);
        *solution = vertex;
    } else {
        if (ok)
            log_line(&context->log, WEDGE_WARNING, "the optimum has no ranges: %s",
                     analysis.run.is_over ? "the run was stopped first" : verdict.flaw);
        solution_free(&vertex);
    }
    optimal_basis_free(&analysis.basis);
    sweeper_free(&sweeper);
    objective_free(&objective);
    arena_free(&analysis.arena);
    return ok;
}
