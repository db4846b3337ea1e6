#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "engines/active_set/tableau.h"
#include "tall/master/step_qp.h"

enum { N = 6, ITEMS = 200 };

/* The bounds u >= -3, which are active, then random tangents of the unit ball. */
static void fill_list(struct shortlist *list, uint64_t seed) {
    struct random random = random_stream(seed, 0);
    for (int64_t i = 0; i < ITEMS; i++) {
        double *normal = shortlist_append(
            list, (struct shortlist_item){i, i < N ? -3 : -1, 1, .is_active = i < N});
        REQUIRE(normal);
        for (int64_t j = 0; j < N; j++)
            normal[j] = i < N ? i == j : random_uniform(&random, -1, 1);
        vector_normalize(N, normal);
    }
}

/* The gradient is (1, 2, ..., N). */
static void require_dual_feasible_vertex(const struct vertex *vertex,
                                         const struct shortlist *list) {
    double gradient[N] = {0};
    for (int64_t k = 0; k < N; k++) {
        const double *normal = shortlist_normal(list, vertex->members[k]);
        REQUIRE(vertex->qp->holds[vertex->members[k]] == HOLD_LOWER && vertex->multipliers[k] > 0);
        REQUIRE_NEAR(shortlist_slack(list, vertex->members[k], vertex->qp->step), 0, 1e-11);
        vector_step(N, gradient, vertex->multipliers[k], normal, gradient);
        for (int64_t l = 0; l < N; l++)
            REQUIRE_NEAR(vector_dot(N, normal, vertex->edges + l * N), k == l, 1e-11);
    }
    for (int64_t j = 0; j < N; j++)
        REQUIRE_NEAR(gradient[j], (double)j + 1, 1e-11);
}

static void pivot_to_optimum(struct shortlist *list, struct arena *arena) {
    int64_t members[N];
    double edges[N * N] = {0}, origin[N] = {0}, step[N], multipliers[N];
    for (int64_t k = 0; k < N; k++) {
        members[k] = k;
        edges[k * N + k] = 1;
        step[k] = -3;
        multipliers[k] = (double)k + 1;
    }
    struct step_qp posed;
    struct vertex vertex = {&posed.qp, N, members, edges, multipliers};
    struct dense_tableau tableau;

    REQUIRE(dense_tableau_create(&tableau, &vertex, arena));
    REQUIRE(step_qp_create(&posed, list, origin, step, arena));
    qp_measure_step(&posed.qp);
    for (int tableaus = 0; dense_tableau_fill(&tableau); tableaus++) {
        REQUIRE(tableaus < 100);
        tableau.least_violation = 1e-9; /* long runs, in which positions change more than once */
        for (int64_t row = dense_tableau_choose(&tableau); row >= 0;
             row = dense_tableau_choose(&tableau))
            REQUIRE(dense_tableau_pivot(&tableau, row));
        dense_tableau_find_step(&tableau, step);
        dense_tableau_update_edges(&tableau);
        require_dual_feasible_vertex(&vertex, list);
    }
    for (int64_t i = 0; i < ITEMS; i++)
        REQUIRE(shortlist_slack(list, i, step) > -1e-11);
}

TEST(tableaus_keep_an_inverse_and_end_at_the_optimum) {
    struct error error = {0};
    struct problem problem = {.columns = N};
    for (uint64_t seed = 0; seed < 20; seed++) {
        struct arena arena = {.error = &error};
        struct shortlist list = shortlist_empty(&problem, NULL, false, &error);
        fill_list(&list, seed);
        pivot_to_optimum(&list, &arena);
        shortlist_free(&list);
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tableaus_keep_an_inverse_and_end_at_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
