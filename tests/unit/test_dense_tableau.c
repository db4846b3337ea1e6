#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "tall/master/tableau.h"

enum { N = 6, ITEMS = 200 };

/* The bounds u >= -3, which are pressed, then random tangents of the unit ball. */
static void fill_list(struct list *list, uint64_t seed) {
    struct random random = random_stream(seed, 0);
    for (int64_t i = 0; i < ITEMS; i++) {
        double *normal =
            list_append(list, (struct listed){i, i < N ? -3 : -1, 1, .is_pressed = i < N});
        REQUIRE(normal);
        for (int64_t j = 0; j < N; j++)
            normal[j] = i < N ? i == j : random_uniform(&random, -1, 1);
        vector_normalize(N, normal);
    }
}

/* The gradient is (1, 2, ..., N). */
static void require_dual_feasible_vertex(const struct vertex *vertex) {
    double gradient[N] = {0};
    for (int64_t k = 0; k < N; k++) {
        const double *normal = list_normal(vertex->list, vertex->members[k]);
        REQUIRE(vertex->list->items[vertex->members[k]].is_pressed && vertex->multipliers[k] > 0);
        REQUIRE_NEAR(list_slack(vertex->list, vertex->members[k], vertex->step), 0, 1e-11);
        vector_step(N, gradient, vertex->multipliers[k], normal, gradient);
        for (int64_t l = 0; l < N; l++)
            REQUIRE_NEAR(vector_dot(N, normal, vertex->edges + l * N), k == l, 1e-11);
    }
    for (int64_t j = 0; j < N; j++)
        REQUIRE_NEAR(gradient[j], (double)j + 1, 1e-11);
}

static void pivot_to_optimum(struct list *list, struct pool *pool) {
    int64_t members[N];
    double edges[N * N] = {0}, origin[N] = {0}, step[N], multipliers[N];
    for (int64_t k = 0; k < N; k++) {
        members[k] = k;
        edges[k * N + k] = 1;
        step[k] = -3;
        multipliers[k] = (double)k + 1;
    }
    struct vertex vertex = {list, N, members, edges, step, multipliers};
    struct slate slate;
    struct violators violators;
    REQUIRE(slate_create(&slate, &vertex, pool));
    REQUIRE(violators_create(&violators, list, origin, step, pool));
    violators_measure_step(&violators);
    for (int slates = 0; slate_fill(&slate, &violators); slates++) {
        REQUIRE(slates < 100);
        slate.least_violation = 1e-9; /* long runs, in which positions change more than once */
        for (int64_t row = slate_choose(&slate); row >= 0; row = slate_choose(&slate))
            REQUIRE(slate_pivot(&slate, row));
        slate_find_step(&slate, step);
        slate_update_edges(&slate);
        require_dual_feasible_vertex(&vertex);
    }
    for (int64_t i = 0; i < ITEMS; i++)
        REQUIRE(list_slack(list, i, step) > -1e-11);
}

TEST(slates_keep_an_inverse_and_end_at_the_optimum) {
    struct error error = {0};
    struct problem problem = {.columns = N};
    for (uint64_t seed = 0; seed < 20; seed++) {
        struct pool pool = {.error = &error};
        struct list list = list_empty(&problem, NULL, false, &error);
        fill_list(&list, seed);
        pivot_to_optimum(&list, &pool);
        list_free(&list);
        pool_free(&pool);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slates_keep_an_inverse_and_end_at_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
