#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "engines/ipm/ipm.h"

enum { MOST = 60, SEEDS = 100 };

/* Limits around an activity, and a multiplier that fits them: 0 for some that are pressed. */
static double draw_limits(struct random *random, double activity, double unit, double *lower,
                          double *upper) {
    int kind = (int)random_uniform(random, 0, 7);
    double room = unit * random_uniform(random, 0.1, 2), size = random_uniform(random, 0.1, 2);
    double lowers[] = {0, -INFINITY, 0, -room, -INFINITY, 0, -room};
    double uppers[] = {INFINITY, 0, 0, room, INFINITY, room, 0};
    double signs[] = {1, -1, size - 1, 0, 0, 0, -1};
    *lower = activity + lowers[kind];
    *upper = activity + uppers[kind];
    return signs[kind] * size / unit;
}

static void plant_rows(struct program *program, struct random *random, const double *units,
                       const double *x) {
    int64_t n = program->columns, m = (int64_t)random_uniform(random, 0, MOST), count = 0;
    double lower[MOST], upper[MOST];
    struct sparse rows;
    REQUIRE(sparse_create(&rows, m, n, m * n, &program->arena));
    for (int64_t i = 0; i < m; i++) {
        double unit = pow(10, random_uniform(random, -3, 3));
        for (int32_t j = 0; j < n; j++) {
            rows.indices[count] = j;
            rows.values[count] = unit * random_uniform(random, -1, 1) / units[j];
            count += random_uniform(random, 0, (double)n) < 4;
        }
        rows.starts[i + 1] = count;
        double y = draw_limits(random, sparse_dot(&rows, i, x), unit, &lower[i], &upper[i]);
        sparse_add_line(&rows, i, y, program->cost);
    }
    REQUIRE(program_set_rows(program,
                             &(struct row_set){.matrix = rows, .lower = lower, .upper = upper}));
}

/* A badly scaled, degenerate program with a known optimum. Returns its value. */
static double plant(struct program *program, struct random *random, bool is_quadratic) {
    int64_t n = (int64_t)random_uniform(random, 1, MOST);
    double units[MOST] = {0}, x[MOST] = {0};
    program->columns = n;
    program->cost = arena_vector(&program->arena, n);
    program->lower = arena_vector(&program->arena, n);
    program->upper = arena_vector(&program->arena, n);
    REQUIRE(sparse_create(&program->quadratic, n, n, n, &program->arena) &&
            arena_ok(&program->arena));
    for (int32_t j = 0, count = 0; j < n; j++) {
        units[j] = pow(10, random_uniform(random, -3, 3));
        x[j] = units[j] * random_uniform(random, -1, 1);
        program->quadratic.indices[count] = j;
        program->quadratic.values[count] = 1 / (units[j] * units[j]);
        count += is_quadratic && j % 3 != 2;
        program->quadratic.starts[j + 1] = count;
        program->cost[j] =
            draw_limits(random, x[j], units[j], &program->lower[j], &program->upper[j]) -
            sparse_dot(&program->quadratic, j, x);
    }
    plant_rows(program, random, units, x);
    return program_value(program, x);
}

TEST(planted_optima_are_found) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        struct error error = {0};
        struct random random = random_stream(seed, 0);
        struct program program = {.arena = {.error = &error}};
        double value = plant(&program, &random, seed % 2 == 1), x[MOST];
        struct ipm_answer answer = {.x = x};
        REQUIRE(ipm_solve(&program, &(struct ipm_request){.tolerance = 1e-7}, &answer, &error));
        assert_int_equal(answer.status, WEDGE_OPTIMAL);
        REQUIRE_NEAR(program_value(&program, x), value, 1e-7);
        program_free(&program);
    }
}

static bool count_down(void *steps) {
    return (*(int *)steps)-- > 0;
}

TEST(the_caller_can_stop_it_and_crossed_limits_need_no_step) {
    struct error error = {0};
    struct random random = random_stream(1, 0);
    struct program program = {.arena = {.error = &error}};
    plant(&program, &random, false);
    struct ipm_request request = {1e-7, .may_go_on = count_down, .user = &(int){2}};
    struct ipm_answer answer = {0};
    REQUIRE(ipm_solve(&program, &request, &answer, &error));
    REQUIRE(answer.status == WEDGE_STOPPED && answer.steps == 2);
    program.lower[0] = 1;
    program.upper[0] = 0;
    REQUIRE(ipm_solve(&program, &request, &answer, &error));
    REQUIRE(answer.status == WEDGE_INFEASIBLE && answer.steps == 0);
    program_free(&program);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_optima_are_found),
        cmocka_unit_test(the_caller_can_stop_it_and_crossed_limits_need_no_step),
    };
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    MPI_Init(NULL, NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
