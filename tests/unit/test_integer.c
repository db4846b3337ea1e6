/* The integer methods against brute force, on seeded small problems. All variables but the last lie
 * in small boxes. The last may be continuous or lack bounds, and is solved for exactly. */
#include "core/random.h"
#include "testing.h"

#include <stdbool.h>
#include <string.h>
#include <wedge/wedge.h>

enum { PROBLEMS = 500, MOST_COLUMNS = 12, MOST_ROWS = 6 };

enum family { BINARY, GENERAL, MIXED, QUADRATIC };

struct small {
    int columns, rows;
    bool maximize;
    int32_t integer[MOST_COLUMNS];
    double lower[MOST_COLUMNS], upper[MOST_COLUMNS];
    double cost[MOST_COLUMNS], q[MOST_COLUMNS][MOST_COLUMNS]; /* to be minimized */
    double a[MOST_ROWS * MOST_COLUMNS], row_lower[MOST_ROWS], row_upper[MOST_ROWS];
};

static wedge_context *context;

#define CALL(call)                                                                                 \
    do {                                                                                           \
        if ((call) != WEDGE_OK)                                                                    \
            fail_msg("%s", wedge_context_message(context));                                        \
    } while (0)

static int between(struct random *random, int low, int high) {
    return (int)floor(random_uniform(random, low, high + 1));
}

static void draw_columns(struct small *small, enum family family, struct random *random) {
    int n = small->columns =
        family == BINARY ? between(random, 2, MOST_COLUMNS) : between(random, 2, 6);
    double unit = between(random, 0, 1) ? 1 : 0.37;
    for (int j = 0; j < n; j++) {
        small->integer[j] = 1;
        small->lower[j] = family == BINARY ? 0 : between(random, -2, 1);
        small->upper[j] = small->lower[j] + (family == BINARY ? 1 : between(random, 0, 4));
        small->cost[j] = unit * between(random, -9, 9);
    }
    if (family == BINARY)
        return;
    small->integer[n - 1] = family == GENERAL || (family == QUADRATIC && between(random, 0, 1));
    small->lower[n - 1] = between(random, 0, 1) ? -INFINITY : small->lower[n - 1] - 0.5;
    small->upper[n - 1] = between(random, 0, 1) ? INFINITY : small->upper[n - 1] + 9.25;
    for (int outer = family == QUADRATIC ? between(random, 1, n) : 0; outer > 0; outer--) {
        double form[MOST_COLUMNS];
        for (int j = 0; j < n; j++)
            form[j] = between(random, 0, 1) * between(random, -3, 3);
        for (int k = 0; k < n * n; k++)
            small->q[k / n][k % n] += form[k / n] * form[k % n];
    }
}

/* Each row passes near one point of the box. */
static void draw_rows(struct small *small, struct random *random) {
    int n = small->columns;
    double point[MOST_COLUMNS];
    for (int j = 0; j < n; j++)
        point[j] = between(random, (int)fmax(small->lower[j], -5), (int)fmin(small->upper[j], 5));
    small->rows = between(random, 0, MOST_ROWS);
    for (int i = 0; i < small->rows; i++) {
        double activity = 0;
        int size = between(random, 0, 1) ? 4 : 40, kind = between(random, 0, 9);
        for (int j = 0; j < n; j++) {
            small->a[i * n + j] = (between(random, 0, 3) > 0) * between(random, -size, size);
            small->a[i * n + j] *= between(random, 0, 30) == 0 ? 1000 : 1;
            activity += small->a[i * n + j] * point[j];
        }
        double below = 0.5 * between(random, -size, 2 * size), above = between(random, 0, size);
        small->row_lower[i] = kind < 4 ? -INFINITY : activity - (kind == 9 ? 0 : below);
        small->row_upper[i] = kind < 4   ? activity + below
                              : kind < 8 ? INFINITY
                                         : small->row_lower[i] + (kind == 8) * above;
    }
}

static double objective_at(const struct small *small, const double *x) {
    double value = 0;
    for (int j = 0; j < small->columns; j++) {
        value += small->cost[j] * x[j];
        for (int k = 0; k < small->columns; k++)
            value += 0.5 * x[j] * small->q[j][k] * x[k];
    }
    return value;
}

/* The least objective over the last variable: infinite if it has no value, or no least. */
static double best_completion(const struct small *small, double *x) {
    int n = small->columns, last = n - 1;
    double low = small->lower[last], high = small->upper[last], slope = small->cost[last];
    for (int i = 0; i < small->rows; i++) {
        double rest = 0, a = small->a[i * n + last];
        for (int j = 0; j < last; j++)
            rest += small->a[i * n + j] * x[j];
        if (a == 0 && (rest < small->row_lower[i] || rest > small->row_upper[i]))
            return INFINITY;
        low =
            a == 0 ? low : fmax(low, ((a > 0 ? small->row_lower : small->row_upper)[i] - rest) / a);
        high = a == 0 ? high
                      : fmin(high, ((a > 0 ? small->row_upper : small->row_lower)[i] - rest) / a);
    }
    for (int j = 0; j < last; j++)
        slope += small->q[last][j] * x[j];
    double wish = slope == 0 ? 0 : -slope / small->q[last][last];
    if (small->integer[last]) {
        low = ceil(low);
        high = floor(high);
        wish = rint(wish);
    }
    x[last] = fmin(fmax(wish, low), high);
    return low > high ? INFINITY : isinf(x[last]) ? -INFINITY : objective_at(small, x);
}

static double brute_force(const struct small *small, double *x, int column) {
    if (column == small->columns - 1)
        return best_completion(small, x);
    double best = INFINITY;
    for (int value = (int)small->lower[column]; value <= (int)small->upper[column]; value++) {
        x[column] = value;
        best = fmin(best, brute_force(small, x, column + 1));
    }
    return best;
}

/* Brute force has seen whole numbers, and was exact. The solver gets the rows with rounding. */
static void scale_rows(struct small *small, struct random *random) {
    for (int i = 0; i < small->rows; i++) {
        double scale = between(random, 0, 1) ? 1 : pow(10, random_uniform(random, -2, 3));
        for (int j = 0; j < small->columns; j++)
            small->a[i * small->columns + j] *= scale;
        small->row_lower[i] *= scale;
        small->row_upper[i] *= scale;
    }
}

static wedge_problem *state_problem(const struct small *small) {
    int n = small->columns;
    int64_t rows[MOST_COLUMNS * MOST_COLUMNS], columns[MOST_COLUMNS * MOST_COLUMNS];
    double sign = small->maximize ? -1 : 1, cost[MOST_COLUMNS], q[MOST_COLUMNS * MOST_COLUMNS];
    for (int k = 0; k < n * n; k++) {
        rows[k] = k / n;
        columns[k] = k % n;
        q[k] = sign * small->q[k / n][k % n];
        cost[k % n] = sign * small->cost[k % n];
    }
    wedge_problem *problem = NULL;
    CALL(wedge_problem_create(context, n, &problem));
    CALL(wedge_problem_add_dense_rows(problem, small->rows, small->a, small->row_lower,
                                      small->row_upper));
    CALL(wedge_problem_set_bounds(problem, small->lower, small->upper));
    CALL(wedge_problem_set_integers(problem, small->integer));
    CALL(wedge_problem_set_linear_objective(
        problem, small->maximize ? WEDGE_MAXIMIZE : WEDGE_MINIMIZE, cost, sign * 3));
    CALL(wedge_problem_set_quadratic_objective(problem, (int64_t)n * n, rows, columns, q));
    return problem;
}

/* Counts the outcomes by status. A conclusion must be that of brute force. */
static void compare(const char *method, enum family family, uint64_t seed, int *outcomes) {
    struct random random = random_stream(seed, family);
    struct small small = {.maximize = between(&random, 0, 1)};
    draw_columns(&small, family, &random);
    draw_rows(&small, &random);
    double x[MOST_COLUMNS], best = brute_force(&small, x, 0);
    wedge_status expected = isfinite(best) ? WEDGE_OPTIMAL
                            : best > 0     ? WEDGE_INFEASIBLE
                                           : WEDGE_UNBOUNDED;
    scale_rows(&small, &random);
    wedge_problem *problem = state_problem(&small);
    wedge_solution *solution = NULL;
    CALL(wedge_option_set(context, "method", method));
    CALL(wedge_solve(problem, NULL, &solution));
    wedge_status status = wedge_solution_status(solution);
    const char *reason = wedge_solution_text(solution, "reason");
    double found = (small.maximize ? -1 : 1) * wedge_solution_number(solution, "objective") - 3;
    bool may_stall = strcmp(method, "cutting-plane") == 0 && strstr(reason, "stalled");
    if (!may_stall && (status != expected ||
                       (isfinite(best) && !(fabs(found - best) <= 1e-6 * (1 + fabs(best))))))
        fail_msg("%s, family %d, seed %d: %.12g, not %.12g. %s", method, family, (int)seed, found,
                 best, reason);
    for (int j = 0; status == WEDGE_OPTIMAL && j < small.columns; j++)
        REQUIRE(!small.integer[j] || fmod(wedge_solution_vector(solution, "x")[j], 1) == 0);
    outcomes[status]++;
    wedge_solution_free(solution);
    wedge_problem_free(problem);
}

static void compare_family(const char *method, enum family family, int most_stalled) {
    int outcomes[WEDGE_FAILED + 1] = {0};
    for (uint64_t seed = 0; seed < PROBLEMS; seed++)
        compare(method, family, seed, outcomes);
    REQUIRE(outcomes[WEDGE_OPTIMAL] >= 100 && outcomes[WEDGE_INFEASIBLE] >= 20);
    REQUIRE(family == BINARY || outcomes[WEDGE_UNBOUNDED] >= 5);
    REQUIRE(outcomes[WEDGE_FAILED] <= most_stalled);
}

TEST(branch_and_bound_always_concludes_as_brute_force_does) {
    for (enum family family = BINARY; family <= QUADRATIC; family++)
        compare_family("branch-and-bound", family, 0);
}

TEST(cutting_planes_conclude_as_brute_force_does_or_say_that_they_stalled) {
    for (enum family family = BINARY; family <= MIXED; family++)
        compare_family("cutting-plane", family, PROBLEMS / 10);
}

TEST(enumeration_always_concludes_as_brute_force_does) {
    compare_family("enumeration", BINARY, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(branch_and_bound_always_concludes_as_brute_force_does),
        cmocka_unit_test(cutting_planes_conclude_as_brute_force_does_or_say_that_they_stalled),
        cmocka_unit_test(enumeration_always_concludes_as_brute_force_does),
    };
    MPI_Init(NULL, NULL);
    if (wedge_context_create(MPI_COMM_SELF, &context) != WEDGE_OK ||
        wedge_option_set(context, "gap", "0") != WEDGE_OK)
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    wedge_context_free(context);
    MPI_Finalize();
    return failures;
}
