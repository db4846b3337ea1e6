/* The simplex engine, on planted programs and on the classical traps. */
#include "engines/simplex/simplex.h"
#include "planted_program.h"

enum { SEEDS = 300, SIZE = 60, MOST_VARIABLES = 2 * SIZE };
static const struct simplex_request exact = {.tolerance = 1e-7}, quick = {0};

static struct simplex_outcome solve(struct simplex *engine, struct simplex_request request,
                                    enum simplex_status status) {
    struct simplex_outcome outcome;
    REQUIRE(engine && simplex_solve(engine, &request, &outcome));
    assert_int_equal(outcome.status, status);
    return outcome;
}

static double line_magnitude(const struct sparse *matrix, int64_t line, const double *x) {
    double sum = 0;
    for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++)
        sum += fabs(matrix->values[k] * x[matrix->indices[k]]);
    return sum;
}

/* For a ray, every finite limit counts as zero. */
static void require_within_limits(const struct planted *planted, const double *x, bool is_ray) {
    const struct program *program = &planted->program;
    for (int64_t j = 0; j < planted->count; j++) {
        int64_t i = j - program->columns;
        double value = i < 0 ? x[j] : sparse_dot(&program->by_row, i, x);
        double room = 1e-7 * (1 + (i < 0 ? fabs(x[j]) : line_magnitude(&program->by_row, i, x)));
        double lower = planted->lower[j], upper = planted->upper[j];
        REQUIRE(value >= (is_ray && isfinite(lower) ? 0 : lower) - room);
        REQUIRE(value <= (is_ray && isfinite(upper) ? 0 : upper) + room);
    }
}

/* Requires A'y + z = the costs, or zero; returns the sum of each multiplier times its limit. */
static double dual_value(const struct planted *planted, const double *z, bool with_costs) {
    const struct program *program = &planted->program;
    const double *y = z + program->columns;
    for (int64_t j = 0; j < program->columns; j++) {
        double cost = with_costs ? program->cost[j] : 0;
        REQUIRE(fabs(sparse_dot(&program->by_column, j, y) + z[j] - cost) <=
                1e-7 * (1 + fabs(cost) + line_magnitude(&program->by_column, j, y)));
    }
    double sum = 0;
    for (int64_t j = 0; j < planted->count; j++)
        sum += z[j] == 0 ? 0 : z[j] * (z[j] > 0 ? planted->lower[j] : planted->upper[j]);
    return sum;
}

static void require_optimum(const struct planted *planted, struct simplex *engine,
                            struct simplex_request request) {
    REQUIRE_NEAR(solve(engine, request, SIMPLEX_OPTIMAL).objective, planted->optimum, 1e-7);
    require_within_limits(planted, simplex_values(engine), false);
    REQUIRE_NEAR(planted->program.offset + dual_value(planted, simplex_multipliers(engine), true),
                 planted->optimum, 1e-7);
}

typedef void trial(struct planted *planted, struct simplex_request request);

/* By both methods, on well and on badly scaled programs. */
static void for_each_program(trial *run) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct planted planted;
        plant(&planted, seed, seed % 5 == 0 ? 4 : SIZE, 2 * (double)(seed % 3));
        run(&planted, (struct simplex_request){.tolerance = 1e-7, .prefers_primal = seed % 2});
        program_free(&planted.program);
    }
}

static void find_optimum(struct planted *planted, struct simplex_request request) {
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    require_optimum(planted, engine, request);
    REQUIRE(solve(engine, request, SIMPLEX_OPTIMAL).steps == 0);
    plant_optimum(planted);
    for (int64_t j = 0; j < planted->count; j++)
        simplex_set_bounds(engine, j, planted->lower[j], planted->upper[j]);
    for (int64_t j = 0; j < planted->program.columns; j++)
        simplex_set_cost(engine, j, planted->program.cost[j]);
    require_optimum(planted, engine, request);
    simplex_free(engine);
}

TEST(finds_a_planted_optimum_and_then_another) {
    for_each_program(find_optimum);
}

/* Rounding the limits leaves contradictions of about 1e-6, which are no proof of anything. */
static void magnify(struct planted *planted, struct simplex_request request) {
    vector_scale(planted->count, 1e9, planted->lower);
    vector_scale(planted->count, 1e9, planted->upper);
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    double offset = planted->program.offset;
    REQUIRE_NEAR((solve(engine, request, SIMPLEX_OPTIMAL).objective - offset) / 1e9,
                 planted->optimum - offset, 1e-7);
    simplex_free(engine);
}

TEST(rounding_in_large_limits_is_not_infeasibility) {
    for_each_program(magnify);
}

static void find_ray(struct planted *planted, struct simplex_request request) {
    plant_ray(planted);
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    solve(engine, request, SIMPLEX_UNBOUNDED);
    require_within_limits(planted, simplex_values(engine), false);
    require_within_limits(planted, simplex_certificate(engine), true);
    REQUIRE(vector_dot(planted->program.columns, planted->program.cost,
                       simplex_certificate(engine)) < 0);
    simplex_free(engine);
}

TEST(finds_a_ray) {
    for_each_program(find_ray);
}

static void find_contradiction(struct planted *planted, struct simplex_request request) {
    if (draw(planted, 0, 1))
        plant_ray(planted);
    if (!plant_contradiction(planted))
        return;
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    solve(engine, request, SIMPLEX_INFEASIBLE);
    REQUIRE(dual_value(planted, simplex_certificate(engine), false) > 0);
    simplex_free(engine);
}

TEST(proves_infeasibility) {
    for_each_program(find_contradiction);
}

static void start_anywhere(struct planted *planted, struct simplex_request request) {
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    uint8_t basis[MOST_VARIABLES];
    for (int64_t j = 0; j < planted->count; j++)
        basis[j] = (uint8_t)(draw(planted, 0, 1) ? BASIC : draw(planted, 1, 255));
    REQUIRE(engine);
    simplex_set_basis(engine, basis);
    require_optimum(planted, engine, request);
    REQUIRE(simplex_start_at(engine, planted->unit, NULL));
    require_optimum(planted, engine, request);
    REQUIRE(
        simplex_start_at(engine, planted->values, planted->multipliers + planted->program.columns));
    REQUIRE(solve(engine, exact, SIMPLEX_OPTIMAL).steps == 0);
    require_optimum(planted, engine, request);
    simplex_free(engine);
}

TEST(starts_from_any_basis_or_point_and_crosses_over_without_a_step) {
    for_each_program(start_anywhere);
}

/* Fixes a variable away from the optimum. A cold solve by the primal method is the reference. */
static void branch(struct planted *planted, struct simplex *engine, int64_t j) {
    double lower = planted->lower[j], upper = planted->upper[j];
    double value =
        fmin(fmax(planted->values[j] + draw(planted, -2, 2) * planted->unit[j], lower), upper);
    planted->lower[j] = planted->upper[j] = value;
    struct simplex *cold = simplex_create(&planted->program, &planted->error);
    struct simplex_outcome expected, early;
    REQUIRE(cold &&
            simplex_solve(cold, &(struct simplex_request){.prefers_primal = true}, &expected));
    simplex_set_bounds(engine, j, value, value);
    struct simplex_request limited = {
        .step_limit = 2, .has_cutoff = true, .cutoff = planted->optimum + 1};
    REQUIRE(simplex_solve(engine, &limited, &early));
    REQUIRE(early.steps <= 2 && early.bound <= expected.bound + 1e-6);
    REQUIRE(early.status != SIMPLEX_CUT_OFF || early.bound >= limited.cutoff - 1e-6);
    double found = solve(engine, quick, expected.status).bound;
    REQUIRE(found == expected.bound || fabs(found - expected.bound) <= 1e-6);
    planted->lower[j] = lower;
    planted->upper[j] = upper;
    simplex_free(cold);
}

static void branch_and_return(struct planted *planted, struct simplex_request request) {
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    require_optimum(planted, engine, request);
    REQUIRE(simplex_mark(engine));
    for (int k = 0; k < 3; k++) {
        branch(planted, engine, draw(planted, 0, (int)planted->count - 1));
        REQUIRE(simplex_return_to_mark(engine) && solve(engine, quick, SIMPLEX_OPTIMAL).steps == 0);
    }
    require_optimum(planted, engine, request);
    simplex_free(engine);
}

TEST(branches_warm_and_returns_to_its_mark) {
    for_each_program(branch_and_return);
}

static void change_rows(struct planted *planted, struct simplex_request request) {
    const struct program *program = &planted->program;
    struct simplex *engine = simplex_create(program, &planted->error);
    require_optimum(planted, engine, request);
    REQUIRE(simplex_append_rows(engine, &program->by_row, program->row_lower, program->row_upper));
    REQUIRE(solve(engine, quick, SIMPLEX_OPTIMAL).steps == 0);
    bool removed[2 * SIZE] = {false};
    memset(removed, true, (size_t)program->rows);
    REQUIRE(simplex_remove_rows(engine, removed) && simplex_rows(engine) == program->rows);
    require_optimum(planted, engine, request);
    double line[MOST_VARIABLES];
    for (int64_t j = 0; j < planted->count; j++) {
        if (simplex_basis(engine)[j] != BASIC)
            continue;
        simplex_tableau_row(engine, j, line);
        REQUIRE(fabs(vector_dot(planted->count, line, planted->values)) <= 1e-7 * planted->unit[j]);
    }
    simplex_free(engine);
}

TEST(appends_and_removes_rows_and_gives_rows_of_the_tableau) {
    for_each_program(change_rows);
}

static void spoil_a_cost(struct planted *planted, struct simplex_request request) {
    struct simplex *engine = simplex_create(&planted->program, &planted->error);
    require_optimum(planted, engine, request);
    for (int64_t j = 0; j < planted->program.columns; j++)
        if (simplex_basis(engine)[j] != BASIC) {
            simplex_set_cost(engine, j, NAN);
            REQUIRE(solve(engine, request, SIMPLEX_FAILED).bound == -INFINITY);
            break;
        }
    simplex_free(engine);
}

TEST(a_cost_that_is_not_a_number_gives_no_optimum) {
    for_each_program(spoil_a_cost);
}

/* Minimizes cost'x subject to A x <= limits and x >= 0, by each method. */
static void require_dense_optimum(int64_t m, int64_t n, const double *a, const double *limits,
                                  const double *cost, double optimum) {
    struct error error = {0};
    struct program program = {.arena = {.error = &error}, .columns = n};
    struct sparse rows;
    double *none = arena_vector(&program.arena, m);
    program.cost = arena_copy(&program.arena, cost, n, sizeof *cost);
    program.lower = arena_vector(&program.arena, n);
    program.upper = arena_vector(&program.arena, n);
    REQUIRE(sparse_create(&rows, m, n, m * n, &program.arena) && none && program.upper);
    vector_fill(m, -INFINITY, none);
    vector_fill(n, INFINITY, program.upper);
    vector_copy(m * n, a, rows.values);
    for (int64_t k = 0; k < m * n; k++) {
        rows.indices[k] = (int32_t)(k % n);
        rows.starts[k / n + 1] = k + 1;
    }
    struct row_set set = {rows, none,
                          .upper = arena_copy(&program.arena, limits, m, sizeof *limits)};
    REQUIRE(set.upper && program_set_rows(&program, &set));
    for (int primal = 0; primal < 2; primal++) {
        struct simplex *engine = simplex_create(&program, &error);
        struct simplex_request request = {
            .step_limit = 500, .tolerance = 1e-7, .prefers_primal = primal};
        REQUIRE_NEAR(solve(engine, request, SIMPLEX_OPTIMAL).objective, optimum, 1e-10);
        simplex_free(engine);
    }
    program_free(&program);
}

/* The optimum is x = (1/25, 0, 1, 0), with y = (0, -3/2, -1/20). */
TEST(does_not_cycle_on_the_example_of_beale) {
    double a[] = {0.25, -60, -0.04, 9, 0.5, -90, -0.02, 3, 0, 0, 1, 0};
    require_dense_optimum(3, 4, a, (double[]){0, 0, 1}, (double[]){-0.75, 150, -0.02, 6}, -0.05);
}

/* The last row bounds the objective, and the last variable alone attains that. */
TEST(crosses_the_cube_of_klee_and_minty_in_few_steps) {
    enum { N = 20 };
    double a[N * N] = {0}, limits[N], cost[N];
    for (int i = 0; i < N; i++) {
        for (int j = 0; j <= i; j++)
            a[i * N + j] = j == i ? 1 : exp2(i - j + 1);
        limits[i] = pow(5, i + 1);
        cost[i] = -exp2(N - 1 - i);
    }
    require_dense_optimum(N, N, a, limits, cost, -pow(5, N));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_a_planted_optimum_and_then_another),
        cmocka_unit_test(rounding_in_large_limits_is_not_infeasibility),
        cmocka_unit_test(finds_a_ray),
        cmocka_unit_test(proves_infeasibility),
        cmocka_unit_test(starts_from_any_basis_or_point_and_crosses_over_without_a_step),
        cmocka_unit_test(branches_warm_and_returns_to_its_mark),
        cmocka_unit_test(appends_and_removes_rows_and_gives_rows_of_the_tableau),
        cmocka_unit_test(a_cost_that_is_not_a_number_gives_no_optimum),
        cmocka_unit_test(does_not_cycle_on_the_example_of_beale),
        cmocka_unit_test(crosses_the_cube_of_klee_and_minty_in_few_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
