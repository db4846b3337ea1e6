/* Each variable is measured in its move limit, and each row in the most that a move can change it,
 * so that the program stays well scaled however small the limits become. Row i has the slack
 * columns n + 2i, which raises it, and n + 2i + 1, which lowers it. */
#include "methods/textbook/slp/linear_step.h"

#include "core/vector.h"
#include "engines/simplex/simplex.h"

static const double accuracy = 1e-9;

struct posed {
    struct program program;
    double *reaches; /* by row */
    double price;    /* what the reaches are divided by, to price the slacks */
};

bool linear_step_create(struct linear_step *step, const struct view *view, struct pool *pool) {
    int64_t n = view->n, m = view->m;
    *step = (struct linear_step){.view = view,
                                 .move_limits = pool_vector(pool, n),
                                 .x = pool_vector(pool, n),
                                 .holds = pool_allocate(pool, m + n, sizeof(enum hold)),
                                 .y = pool_vector(pool, m),
                                 .basis = pool_allocate(pool, n + 3 * m, sizeof(uint8_t))};
    return pool_ok(pool);
}

static bool pose_columns(const struct linear_step *step, const struct point *point,
                         struct program *program) {
    const struct view *view = step->view;
    struct pool *pool = &program->pool;
    int64_t columns = program->columns = view->n + 2 * view->m;
    program->cost = pool_vector(pool, columns);
    program->lower = pool_vector(pool, columns);
    program->upper = pool_vector(pool, columns);
    program->integer = pool_allocate(pool, columns, sizeof(bool));
    TRY(sparse_create(&program->quadratic, columns, columns, 0, pool));
    for (int64_t j = 0; j < view->n; j++) {
        program->cost[j] = point->gradient[j] * step->move_limits[j];
        program->lower[j] = fmax((view->lower[j] - point->x[j]) / step->move_limits[j], -1);
        program->upper[j] = fmin((view->upper[j] - point->x[j]) / step->move_limits[j], 1);
    }
    vector_normalize(view->n, program->cost);
    return true;
}

/* A limit that no move can reach is left out if it holds, and else brought just out of reach. */
static double scaled_limit(double gap, double reach, double inward) {
    return inward * gap < -2 * reach ? -inward * INFINITY : inward * fmin(inward * gap / reach, 2);
}

static void append_entry(struct sparse *rows, int64_t i, int64_t column, double value) {
    rows->indices[rows->starts[i + 1]] = (int32_t)column;
    rows->values[rows->starts[i + 1]] = value;
    rows->starts[i + 1] += value != 0;
}

static bool pose_rows(const struct linear_step *step, const struct point *point,
                      struct posed *posed) {
    const struct view *view = step->view;
    struct pool *pool = &posed->program.pool;
    int64_t n = view->n, m = view->m;
    double *lower = pool_vector(pool, m), *upper = pool_vector(pool, m);
    struct sparse rows;
    posed->reaches = pool_vector(pool, m);
    TRY(sparse_create(&rows, m, n + 2 * m, m * (n + 2), pool));
    for (int64_t i = 0; i < m; i++) {
        const double *normal = point_normal(view, point, i);
        double value = point->rows[i], excess = view_excess(view, i, value);
        double reach = vector_dot_magnitude(n, normal, step->move_limits);
        reach = posed->reaches[i] = reach > 1e-150 ? reach : fmax(fabs(excess) / 2, 1e-150);
        if (fabs(excess) <= 1e-15 * point->sizes[i])
            value = fmin(fmax(value, view->row_lower[i]), view->row_upper[i]);
        else
            posed->price = fmax(posed->price, reach);
        lower[i] = scaled_limit(view->row_lower[i] - value, reach, 1);
        upper[i] = scaled_limit(view->row_upper[i] - value, reach, -1);
        rows.starts[i + 1] = rows.starts[i];
        for (int64_t j = 0; j < n && (isfinite(lower[i]) || isfinite(upper[i])); j++)
            append_entry(&rows, i, j, normal[j] * step->move_limits[j] / reach);
        append_entry(&rows, i, n + 2 * i, 1);
        append_entry(&rows, i, n + 2 * i + 1, -1);
    }
    return program_set_rows(&posed->program, &rows, lower, upper);
}

static bool may_step(void *run) {
    return run_may_go_on(run);
}

static void price_violation(const struct view *view, const struct posed *posed,
                            struct engine *engine) {
    for (int64_t j = 0; j < view->n; j++)
        engine_set_cost(engine, j, 0);
    for (int64_t k = 0; k < 2 * view->m; k++) {
        engine_set_cost(engine, view->n + k, posed->reaches[k / 2] / posed->price);
        engine_set_bounds(engine, view->n + k, 0, INFINITY);
    }
}

static enum hold hold_of(uint8_t standing) {
    return standing == STANDS_AT_LOWER ? HOLD_LOWER
                                       : (standing == STANDS_AT_UPPER ? HOLD_UPPER : HOLD_NONE);
}

static void read_variables(struct linear_step *step, const struct point *point,
                           const double *values) {
    const struct view *view = step->view;
    for (int64_t j = 0; j < view->n; j++) {
        enum hold hold = hold_of(step->basis[j]);
        double bound = hold == HOLD_UPPER ? view->upper[j] : view->lower[j];
        double x = point->x[j] + values[j] * step->move_limits[j];
        bool lands = hold != HOLD_NONE && fabs(bound - point->x[j]) <= step->move_limits[j];
        step->x[j] = lands ? bound : fmin(fmax(x, view->lower[j]), view->upper[j]);
        step->holds[view->m + j] = lands ? hold : HOLD_NONE;
        step->forecast.slope += point->gradient[j] * (step->x[j] - point->x[j]);
    }
}

static void read_step(struct linear_step *step, const struct point *point,
                      const struct posed *posed, struct engine *engine) {
    const struct view *view = step->view;
    int64_t n = view->n, columns = posed->program.columns;
    memcpy(step->basis, engine_basis(engine), (size_t)(columns + view->m));
    step->has_basis = true;
    step->forecast = (struct forecast){.length = vector_largest(n, engine_values(engine))};
    read_variables(step, point, engine_values(engine));
    const double *multipliers = engine_multipliers(engine) + columns;
    for (int64_t i = 0; i < view->m; i++) {
        double value = point->rows[i];
        for (int64_t j = 0; j < n; j++)
            value += point_normal(view, point, i)[j] * (step->x[j] - point->x[j]);
        step->forecast.violation += step->meets_rows ? 0 : fabs(view_excess(view, i, value));
        step->holds[i] = view->row_lower[i] == view->row_upper[i]
                             ? HOLD_LOWER
                             : hold_of(step->basis[columns + i]);
        step->y[i] = multipliers[i] * posed->price / posed->reaches[i];
    }
}

static bool solve(struct linear_step *step, const struct point *point, const struct posed *posed,
                  struct engine *engine, bool *is_found) {
    struct engine_request request = {
        .tolerance = accuracy, .may_step = may_step, .user = step->view->run};
    struct engine_outcome outcome;
    if (step->has_basis)
        engine_set_basis(engine, step->basis);
    TRY(engine_solve(engine, &request, &outcome));
    step->meets_rows = outcome.status == ENGINE_OPTIMAL;
    if (!step->meets_rows && posed->price > 0) {
        price_violation(step->view, posed, engine);
        TRY(engine_solve(engine, &request, &outcome));
    }
    *is_found = outcome.status == ENGINE_OPTIMAL;
    if (*is_found)
        read_step(step, point, posed, engine);
    return true;
}

bool linear_step_find(struct linear_step *step, const struct point *point, bool *is_found) {
    struct error *error = step->view->run->error;
    struct posed posed = {.program = {.pool = {.error = error}}};
    bool ok = pose_columns(step, point, &posed.program) && pose_rows(step, point, &posed);
    struct engine *engine = ok ? engine_create(&posed.program, error) : NULL;
    ok = engine && solve(step, point, &posed, engine, is_found);
    engine_free(engine);
    program_free(&posed.program);
    return ok;
}
