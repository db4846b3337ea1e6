/* Each variable is measured in its move limit, and each row in the most that a move can change it,
 * so that the program stays well scaled however small the limits become. Row i has the slack
 * columns n + 2i, which raises it, and n + 2i + 1, which lowers it. */
#include "methods/textbook/slp/linear_step.h"

#include "core/vector.h"
#include "engines/simplex/simplex.h"

struct posed {
    struct program program;
    double *reaches; /* by row */
    double price;    /* what the reaches are divided by, to price the slacks */
};

success linear_step_create(struct linear_step *step, const struct scaled_nlp *nlp,
                           struct arena *arena) {
    int64_t n = nlp->n, m = nlp->m;
    *step = (struct linear_step){.nlp = nlp,
                                 .move_limits = arena_vector(arena, n),
                                 .x = arena_vector(arena, n),
                                 .holds = arena_allocate(arena, m + n, sizeof(enum hold)),
                                 .y = arena_vector(arena, m),
                                 .basis = arena_allocate(arena, n + 3 * m, sizeof(uint8_t))};
    return arena_ok(arena);
}

static success pose_columns(const struct linear_step *step, const struct nlp_point *point,
                            struct program *program) {
    const struct scaled_nlp *nlp = step->nlp;
    TRY(program_allocate(program, nlp->n + 2 * nlp->m, NULL, nlp->run->error));
    for (int64_t j = 0; j < nlp->n; j++) {
        program->cost[j] = point->gradient[j] * step->move_limits[j];
        program->lower[j] = fmax((nlp->lower[j] - point->x[j]) / step->move_limits[j], -1);
        program->upper[j] = fmin((nlp->upper[j] - point->x[j]) / step->move_limits[j], 1);
    }
    vector_normalize(nlp->n, program->cost);
    return OK;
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

static success pose_rows(const struct linear_step *step, const struct nlp_point *point,
                         struct posed *posed) {
    const struct scaled_nlp *nlp = step->nlp;
    struct arena *arena = &posed->program.arena;
    int64_t n = nlp->n, m = nlp->m;
    double *lower = arena_vector(arena, m), *upper = arena_vector(arena, m);
    struct sparse rows;
    posed->reaches = arena_vector(arena, m);
    TRY(sparse_create(&rows, m, n + 2 * m, m * (n + 2), arena));
    for (int64_t i = 0; i < m; i++) {
        const double *normal = point_normal(nlp, point, i);
        double value = point->rows[i], excess = nlp_excess(nlp, i, value);
        double reach = vector_dot_magnitude(n, normal, step->move_limits);
        reach = posed->reaches[i] =
            reach > LEAST_REACH ? reach : fmax(fabs(excess) / 2, LEAST_REACH);
        if (fabs(excess) <= ENTRY_ROUNDING * point->sizes[i])
            value = fmin(fmax(value, nlp->row_lower[i]), nlp->row_upper[i]);
        else
            posed->price = fmax(posed->price, reach);
        lower[i] = scaled_limit(nlp->row_lower[i] - value, reach, 1);
        upper[i] = scaled_limit(nlp->row_upper[i] - value, reach, -1);
        rows.starts[i + 1] = rows.starts[i];
        for (int64_t j = 0; j < n && (isfinite(lower[i]) || isfinite(upper[i])); j++)
            append_entry(&rows, i, j, normal[j] * step->move_limits[j] / reach);
        append_entry(&rows, i, n + 2 * i, 1);
        append_entry(&rows, i, n + 2 * i + 1, -1);
    }
    return program_set_rows(&posed->program,
                            &(struct row_set){.matrix = rows, .lower = lower, .upper = upper});
}

static void price_violation(const struct scaled_nlp *nlp, const struct posed *posed,
                            struct simplex *engine) {
    for (int64_t j = 0; j < nlp->n; j++)
        simplex_set_cost(engine, j, 0);
    for (int64_t k = 0; k < 2 * nlp->m; k++) {
        simplex_set_cost(engine, nlp->n + k, posed->reaches[k / 2] / posed->price);
        simplex_set_bounds(engine, nlp->n + k, 0, INFINITY);
    }
}

static enum hold hold_of(uint8_t basis_status) {
    return basis_status == NONBASIC_LOWER
               ? HOLD_LOWER
               : (basis_status == NONBASIC_UPPER ? HOLD_UPPER : HOLD_NONE);
}

static void read_variables(struct linear_step *step, const struct nlp_point *point,
                           const double *values) {
    const struct scaled_nlp *nlp = step->nlp;
    for (int64_t j = 0; j < nlp->n; j++) {
        enum hold hold = hold_of(step->basis[j]);
        double bound = hold == HOLD_UPPER ? nlp->upper[j] : nlp->lower[j];
        double x = point->x[j] + values[j] * step->move_limits[j];
        bool lands = hold != HOLD_NONE && fabs(bound - point->x[j]) <= step->move_limits[j];
        step->x[j] = lands ? bound : fmin(fmax(x, nlp->lower[j]), nlp->upper[j]);
        step->holds[nlp->m + j] = lands ? hold : HOLD_NONE;
        step->predicted.slope += point->gradient[j] * (step->x[j] - point->x[j]);
    }
}

static void read_step(struct linear_step *step, const struct nlp_point *point,
                      const struct posed *posed, struct simplex *engine) {
    const struct scaled_nlp *nlp = step->nlp;
    int64_t n = nlp->n, columns = posed->program.columns;
    memcpy(step->basis, simplex_basis(engine), (size_t)(columns + nlp->m));
    step->has_basis = true;
    step->predicted =
        (struct predicted_reduction){.length = vector_largest(n, simplex_values(engine))};
    read_variables(step, point, simplex_values(engine));
    const double *multipliers = simplex_multipliers(engine) + columns;
    for (int64_t i = 0; i < nlp->m; i++) {
        double value = point->rows[i];
        for (int64_t j = 0; j < n; j++)
            value += point_normal(nlp, point, i)[j] * (step->x[j] - point->x[j]);
        step->predicted.violation += step->meets_rows ? 0 : fabs(nlp_excess(nlp, i, value));
        step->holds[i] =
            nlp->row_lower[i] == nlp->row_upper[i] ? HOLD_LOWER : hold_of(step->basis[columns + i]);
        step->y[i] = multipliers[i] * posed->price / posed->reaches[i];
    }
}

static success solve(struct linear_step *step, const struct nlp_point *point,
                     const struct posed *posed, struct simplex *engine, bool *is_found) {
    struct simplex_request request = {
        .tolerance = LINEAR_STEP_TOLERANCE, .may_step = run_goes_on, .user = step->nlp->run};
    struct simplex_outcome outcome;
    if (step->has_basis)
        simplex_set_basis(engine, step->basis);
    TRY(simplex_solve(engine, &request, &outcome));
    step->meets_rows = outcome.status == SIMPLEX_OPTIMAL;
    if (!step->meets_rows && posed->price > 0) {
        price_violation(step->nlp, posed, engine);
        TRY(simplex_solve(engine, &request, &outcome));
    }
    *is_found = outcome.status == SIMPLEX_OPTIMAL;
    if (*is_found)
        read_step(step, point, posed, engine);
    return OK;
}

success linear_step_find(struct linear_step *step, const struct nlp_point *point, bool *is_found) {
    struct error *error = step->nlp->run->error;
    struct posed posed = {.program = {.arena = {.error = error}}};
    success ok = pose_columns(step, point, &posed.program) && pose_rows(step, point, &posed);
    struct simplex *engine = ok ? simplex_create(&posed.program, error) : NULL;
    ok = engine && solve(step, point, &posed, engine, is_found);
    simplex_free(engine);
    program_free(&posed.program);
    return ok;
}
