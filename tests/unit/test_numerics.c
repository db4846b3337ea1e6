#include "testing.h"

#include "core/random.h"
#include "core/ranking.h"
#include "core/vector.h"
#include "engines/descent/line_search.h"
#include "engines/descent/newton.h"
#include "linalg/dense.h"
#include "linalg/qr_update.h"

enum { N = 9 };

/* V a must be the vector's own column of R. */
static void check_factorization(const struct qr *qr, double held[N][N]) {
    double coordinates[N];
    for (int64_t k = 0; k < qr->count; k++) {
        qr_coordinates(qr, held[k], coordinates);
        for (int64_t i = 0; i < N; i++)
            REQUIRE_NEAR(coordinates[i], i <= k ? qr->triangle[i * N + k] : 0, 1e-12);
    }
    for (int64_t i = 0; i < N; i++)
        for (int64_t j = 0; j < N; j++)
            REQUIRE_NEAR(vector_dot(N, qr->vectors + i * N, qr->vectors + j * N), i == j, 1e-12);
}

TEST(qr_stays_a_factorization_through_many_updates) {
    struct arena arena = {.error = &(struct error){0}};
    struct random random = random_stream(2, 0);
    struct qr qr;
    double held[N][N] = {{0}}, coordinates[N];
    REQUIRE(qr_create(&qr, N, &arena));
    qr_clear(&qr);
    for (int update = 0; update < 500; update++) {
        if (qr.count == N || (qr.count > 0 && random_uniform(&random, 0, 1) < 0.4)) {
            int64_t position = (int64_t)random_uniform(&random, 0, (double)qr.count);
            qr_remove(&qr, position, NULL);
            memmove(held + position, held + position + 1,
                    (size_t)(qr.count - position) * sizeof *held);
        } else {
            for (int j = 0; j < N; j++)
                held[qr.count][j] = random_uniform(&random, -1, 1);
            qr_coordinates(&qr, held[qr.count], coordinates);
            qr_append(&qr, coordinates);
        }
        check_factorization(&qr, held);
    }
    arena_free(&arena);
}

TEST(selection_agrees_with_sorting) {
    struct random random = random_stream(3, 0);
    struct ranked sorted[100], items[100];
    for (int64_t place = 0; place < 100; place++) {
        for (int64_t k = 0; k < 100; k++)
            sorted[k] = items[k] = (struct ranked){floor(random_uniform(&random, 0, 5)),
                                                   floor(random_uniform(&random, 0, 3)), k};
        ranking_sort(sorted, 100);
        ranking_select(items, 100, place);
        assert_int_equal(items[place].id, sorted[place].id);
        for (int64_t k = 0; k < place; k++)
            REQUIRE(ranks_before(&items[k], &items[place]));
    }
}

typedef double curve(void *context, const double *x, double *slope);

static double wave(void *context, const double *x, double *slope) {
    (void)context;
    *slope = -sin(*x) - 0.5;
    return cos(*x) - *x / 2;
}

static double cliff(void *context, const double *x, double *slope) {
    (void)context;
    *slope = 1 / (1 - *x) - 1000;
    return -log(1 - *x) - 1000 * *x;
}

static double downhill(void *context, const double *x, double *slope) {
    (void)context;
    *slope = -1;
    return -*x;
}

static double search(curve *f, double first, double limit) {
    double origin = 0, direction = 1, slope = 0, point = 0, gradient = 0,
           value = f(NULL, &origin, &slope);
    struct function function = {.n = 1, .degree = 3, .evaluate = f};
    struct line line = {&function, &origin, &direction, value, slope, 1e-13, &point, &gradient};
    return line_minimize(&line, first, limit, 1e-12);
}

TEST(a_line_search_ends_at_the_first_minimum_or_the_limit) {
    REQUIRE_NEAR(search(wave, 0.01, 100), 7 * M_PI / 6, 1e-10);
    REQUIRE_NEAR(search(wave, 0.01, 2), 2, 0);
    REQUIRE(isinf(search(downhill, 1, INFINITY)));
}

TEST(an_undefined_trial_shortens_the_step) {
    double step = search(cliff, 50, 100);
    REQUIRE(step > 0.95 && step < 1);
}

static enum curvature classify(double second_diagonal, struct newton *newton) {
    double hessian[] = {2, 0, 0, second_diagonal}, work[6];
    REQUIRE(newton_directions(2, hessian, (double[]){4, 3}, work, newton, &(struct error){0}));
    REQUIRE_NEAR(newton->step[0], -2, 1e-15);
    return newton->curvature;
}

TEST(newton_tells_positive_flat_and_negative_curvature_apart) {
    struct newton newton = {(double[2]){0}, (double[2]){0}, CURVATURE_POSITIVE};
    assert_int_equal(classify(1, &newton), CURVATURE_POSITIVE);
    REQUIRE_NEAR(newton.step[1], -3, 1e-15);
    assert_int_equal(classify(0, &newton), CURVATURE_FLAT);
    REQUIRE_NEAR(newton.escape[1], -3, 1e-15);
    assert_int_equal(classify(-1, &newton), CURVATURE_NEGATIVE);
    REQUIRE_NEAR(newton.escape[1], -1, 1e-15);
}

TEST(sizes_that_overflow_are_refused) {
    struct error error = {0};
    struct arena arena = {.error = &error};
    REQUIRE(!arena_matrix(&arena, INT64_MAX / 2, 4) && !arena_vector(&arena, -1) &&
            !arena_ok(&arena));
    assert_int_equal(error.code, WEDGE_ERROR_MEMORY);
    arena_free(&arena);
}

TEST(an_inverse_is_found_and_a_singular_matrix_is_told) {
    double regular[] = {1, 2, 3, 4}, inverse[] = {-2, 1, 1.5, -0.5}, singular[] = {1, 2, 2, 4};
    struct error error = {0};
    bool is_regular = false;
    REQUIRE(dense_invert(2, regular, &is_regular, &error) && is_regular);
    for (int k = 0; k < 4; k++)
        REQUIRE_NEAR(regular[k], inverse[k], 1e-14);
    REQUIRE(dense_invert(2, singular, &is_regular, &error) && !is_regular);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(qr_stays_a_factorization_through_many_updates),
        cmocka_unit_test(selection_agrees_with_sorting),
        cmocka_unit_test(a_line_search_ends_at_the_first_minimum_or_the_limit),
        cmocka_unit_test(an_undefined_trial_shortens_the_step),
        cmocka_unit_test(newton_tells_positive_flat_and_negative_curvature_apart),
        cmocka_unit_test(sizes_that_overflow_are_refused),
        cmocka_unit_test(an_inverse_is_found_and_a_singular_matrix_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
