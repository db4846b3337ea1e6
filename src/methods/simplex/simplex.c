#include "engines/simplex/simplex.h"
#include "core/vector.h"
#include "methods/method.h"
#include "run/claim.h"
#include "run/saved_state.h"

enum { STEPS_BETWEEN_REPORTS = 256 };

struct driver {
    struct run *run;
    const struct program *program;
    struct simplex *engine;
    int64_t variables;
    int64_t *stored_basis; /* as a checkpoint holds it */
    uint8_t *basis;
    double *start;
    bool ok;
};

static success archive_basis(struct archive *archive, void *state) {
    struct driver *driver = state;
    for (int64_t j = 0; j < driver->variables; j++)
        driver->stored_basis[j] = simplex_basis(driver->engine)[j];
    archive_counts(archive, "basis", driver->stored_basis, driver->variables);
    if (!archive->is_loading)
        return OK;
    for (int64_t j = 0; j < driver->variables; j++) {
        int64_t basis_status = driver->stored_basis[j];
        archive_require(archive, "basis", basis_status >= BASIC && basis_status <= NONBASIC_FREE);
        driver->basis[j] = (uint8_t)basis_status;
    }
    simplex_set_basis(driver->engine, driver->basis);
    return OK;
}

static bool may_step(void *user) {
    struct driver *driver = user;
    return driver->ok && run_may_step(driver->run);
}

static void stepped(void *user, const struct pivot *pivot) {
    struct driver *driver = user;
    struct run *run = driver->run;
    int64_t row = pivot->leaving - driver->program->columns;
    bool is_reported = run->solution->summary.steps % STEPS_BETWEEN_REPORTS == 0;
    const double *x = run->trace || is_reported ? simplex_values(driver->engine) : NULL;
    run_count_step(run, pivot->kind,
                   row >= 0 ? row_side(row, pivot->leaves_at_upper)
                            : bound_side(pivot->leaving, pivot->leaves_at_upper),
                   x);
    if (is_reported)
        run->progress.objective = run->objective->sign * program_value(driver->program, x);
    if (run_save_is_due(run))
        driver->ok = run_save(run, archive_basis, driver);
}

static success start(struct driver *driver, struct arena *arena) {
    struct run *run = driver->run;
    const struct solution *earlier = run->start;
    run_starting_point(run, driver->start);
    if (run_is_resumed(run))
        return run_restore(run, archive_basis, driver);
    if (!(earlier && earlier->has_point) && !run->problem->has_start)
        return OK;
    double *y = arena_vector(arena, driver->program->rows);
    TRY(y);
    bool has_y = earlier && earlier->has_point && earlier->has_multipliers;
    for (int64_t k = 0; has_y && k < earlier->binding_count; k++)
        if (earlier->binding_rows[k] < driver->program->rows)
            y[earlier->binding_rows[k]] = run->objective->sign * earlier->multipliers[k];
    return simplex_start_at(driver->engine, driver->start, has_y ? y : NULL);
}

static bool meets_rows(const struct program *program, const double *x, double tolerance) {
    for (int64_t i = 0; i < program->rows; i++) {
        double activity = sparse_dot(&program->by_row, i, x);
        if (!(worst(program->row_lower[i] - activity, activity - program->row_upper[i]) <=
              tolerance * (1 + fabs(activity))))
            return false;
    }
    return true;
}

/* The dual method meets no feasible point before the optimum, but the start may be one. */
static success claim_stop(struct driver *driver, const struct simplex_outcome *outcome) {
    struct run *run = driver->run;
    run->progress.bound = isfinite(outcome->bound) ? run->objective->sign * outcome->bound : NAN;
    if (!outcome->is_feasible && meets_rows(driver->program, driver->start, run->tolerance))
        run_claim_point(run, driver->start);
    return run_save(run, archive_basis, driver);
}

static success claim_multipliers(struct driver *driver, const double *multipliers, double sign) {
    return run_claim_multipliers(driver->run, driver->program->rows,
                                 multipliers + driver->program->columns, multipliers, sign);
}

static success claim(struct driver *driver, const struct simplex_outcome *outcome) {
    struct run *run = driver->run;
    double sign = run->objective->sign;
    if (outcome->status == SIMPLEX_INFEASIBLE) {
        RUN_CONCLUDE(run, WEDGE_INFEASIBLE, "A combination of the constraints cannot be met.");
        return claim_multipliers(driver, simplex_certificate(driver->engine), 1);
    }
    run_claim_point(run, simplex_values(driver->engine));
    run->progress.objective = sign * outcome->objective;
    switch (outcome->status) {
    case SIMPLEX_OPTIMAL:
        RUN_CONCLUDE(run, WEDGE_OPTIMAL, "The basis is primal and dual feasible.");
        return claim_multipliers(driver, simplex_multipliers(driver->engine), sign);
    case SIMPLEX_UNBOUNDED:
        RUN_CONCLUDE(run, WEDGE_UNBOUNDED, "The objective improves without limit along an edge.");
        run_claim_ray(run, simplex_certificate(driver->engine));
        return OK;
    case SIMPLEX_INTERRUPTED:
        return claim_stop(driver, outcome);
    default:
        RUN_CONCLUDE(run, WEDGE_FAILED, "Rounding errors kept the simplex method from finishing.");
        return OK;
    }
}

static success solve_program(struct run *run, struct program *program) {
    struct arena *arena = &program->arena;
    int64_t variables = program->rows + program->columns;
    struct driver driver = {.run = run,
                            .program = program,
                            .engine = simplex_create(program, run->error),
                            .variables = variables,
                            .stored_basis = arena_allocate(arena, variables, sizeof(int64_t)),
                            .basis = arena_allocate(arena, variables, 1),
                            .start = arena_vector(arena, program->columns),
                            .ok = OK};
    struct simplex_request request = {
        .tolerance = run->tolerance, .may_step = may_step, .stepped = stepped, .user = &driver};
    struct simplex_outcome outcome;
    run_name_linear_algebra(run, "sparse-lu");
    success ok = driver.engine && arena_ok(arena) && start(&driver, arena) &&
                 simplex_solve(driver.engine, &request, &outcome) && driver.ok &&
                 claim(&driver, &outcome);
    simplex_free(driver.engine);
    return ok;
}

static success solve(struct run *run) {
    struct program program;
    success ok = run_gather_program(run, &program) && solve_program(run, &program);
    program_free(&program);
    return ok;
}

const struct method simplex_method = {"simplex", LINEAR_ROWS | LINEAR_OBJECTIVE | CONTINUOUS,
                                      .solve = solve};
