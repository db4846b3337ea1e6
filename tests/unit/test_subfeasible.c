/* The linear systems of one iteration of the sub-feasible method. */
#include "testing.h"

#include "core/vector.h"
#include "methods/textbook/subfeasible/system.h"

enum { N = 2, M = 3 };

/* The equations of system.h, for a solution in which each working side had the same push. */
static void require_equations(struct direction_system *system, const double *hessian,
                              const double *gradient, const double *direction, double push) {
    const struct sides *sides = system->sides;
    double balance[N + 1] = {0};
    system_find_multipliers(system, direction, push);
    for (int j = 0; j < N; j++)
        balance[j] = vector_dot(N, hessian + j * N, direction) + gradient[j];
    for (const struct side *side = sides->items; side < sides->items + sides->count; side++) {
        if (!side->is_working)
            continue;
        side_add_normal(sides, side, side->multiplier, balance);
        REQUIRE_NEAR(side->weight * side_rate(sides, side, direction) -
                         side->slack * side->multiplier,
                     -push, 1e-10);
    }
    REQUIRE_NEAR(vector_largest(N, balance), 0, 1e-8);
}

TEST(one_matrix_on_the_nearly_active_rows_serves_every_system) {
    struct error error = {0};
    struct arena arena = {.error = &error};
    struct scaled_nlp nlp = {.n = N,
                             .m = M,
                             .lower = (double[]){-50, -INFINITY},
                             .upper = (double[]){INFINITY, INFINITY},
                             .row_lower = (double[]){-INFINITY, -0.02, -70},
                             .row_upper = (double[]){0.01, 90, 80},
                             .row_scale = (double[]){1, 1, 1}};
    struct nlp_point point = {.x = (double[]){0, 0},
                              .rows = (double[]){0, 0, 0},
                              .jacobian = (double[]){1, 2, 3, -1, 1, 1}};
    struct sides sides;
    struct direction_system system;
    REQUIRE(sides_create(&sides, &nlp, &point, &arena) && system_create(&system, &sides, &arena));
    system_choose_sides(&system, 0.1, 0.01, 1);
    REQUIRE(sides.count == 6);
    for (const struct side *side = sides.items; side < sides.items + sides.count; side++)
        REQUIRE(side->is_working == (side->slack < 1));

    /* Indefinite, but positive with the working rows' terms: it must be used as it is. */
    double hessian[] = {2, 0, 0, -1}, gradient[N + 1] = {1, -3}, first[N + 1], second[N + 1];
    REQUIRE(system_factor(&system, hessian, 0));
    system_solve(&system, gradient, NULL, first);
    require_equations(&system, hessian, gradient, first, 0);
    REQUIRE(vector_dot(N, gradient, first) < 0);
    system_solve(&system, NULL, (double[]){1, 1, 1, 1, 1, 1}, second);
    vector_step(N + 1, first, 0.005, second, first);
    require_equations(&system, hessian, gradient, first, 0.005);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_matrix_on_the_nearly_active_rows_serves_every_system)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
