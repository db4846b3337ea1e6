/* The parts of SQP that are plain algebra, against the conditions that define their results. */
#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "engines/active_set/qp.h"
#include "linalg/convexify.h"
#include "linalg/dense.h"
#include "linalg/envelope.h"

enum { MOST = 12, TRIALS = 500 };

static void draw(struct random *random, int64_t count, double *values) {
    for (int64_t k = 0; k < count; k++)
        values[k] = random_uniform(random, -1, 1);
}

static void draw_definite(struct random *random, int64_t n, double shift, double *matrix) {
    double root[MOST * MOST];
    draw(random, n * n, root);
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < n; j++)
            matrix[i * n + j] = vector_dot(n, root + i * n, root + j * n) + (i == j) * shift;
}

/* Rows of every kind, some repeated, and any guess of the holds. `spread` moves the limits off a
 * point that would meet them all. */
static void draw_program(struct random *random, struct qp *program, double spread) {
    int64_t n = program->n, m = program->m;
    double inside[MOST];
    draw(random, n, inside);
    draw(random, n, program->gradient);
    draw(random, m * n, program->normals);
    for (int64_t i = 4; i < m; i += 4)
        vector_copy(n, program->normals + (i - 4) * n, program->normals + i * n);
    for (int64_t item = 0; item < m + n; item++) {
        double value = item < m ? vector_dot(n, program->normals + item * n, inside) +
                                      spread * random_uniform(random, -1, 1)
                                : inside[item - m];
        int kind = (int)random_uniform(random, 0, 5);
        program->lower[item] = kind == 0 ? -INFINITY : value - (kind > 2) * 0.3;
        program->upper[item] = kind == 1 ? INFINITY : value + (kind > 2) * 0.1;
        program->noise[item] = 1e-15;
        program->holds[item] = kind == 3 ? HOLD_LOWER : kind == 4 ? HOLD_UPPER : HOLD_NONE;
    }
}

static void assert_optimal(const struct qp *program, const double *curvature) {
    int64_t n = program->n, m = program->m;
    double slope[MOST], pull[MOST];
    dense_multiply(n, n, curvature, program->step, slope);
    dense_multiply_transposed(m, n, program->normals, program->multipliers, pull);
    double tolerance = 1e-9 * (1 + vector_largest(m + n, program->multipliers));
    for (int64_t j = 0; j < n; j++)
        REQUIRE(fabs(program->gradient[j] + slope[j] - pull[j] - program->multipliers[m + j]) <=
                tolerance);
    for (int64_t item = 0; item < m + n; item++) {
        double value = item < m ? vector_dot(n, program->normals + item * n, program->step)
                                : program->step[item - m];
        double y = program->multipliers[item], cap = item < m ? program->price : INFINITY;
        double below = program->lower[item] - value, above = value - program->upper[item];
        REQUIRE(fabs(y) <= cap + tolerance);
        REQUIRE(below <= 1e-9 || y == cap);
        REQUIRE(above <= 1e-9 || y == -cap);
        REQUIRE(y <= tolerance || below >= -1e-9);
        REQUIRE(y >= -tolerance || above >= -1e-9);
    }
}

static void solve_drawn_programs(double spread, double price) {
    struct error error = {0};

    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        struct random random = random_stream(1, trial);
        struct arena arena = {.error = &error};
        struct qp program;
        double curvature[MOST * MOST];
        int64_t n = 1 + (int64_t)trial % MOST, m = (int64_t)trial % 23;
        REQUIRE(qp_create(&program, n, m, NULL, NULL, &arena));
        draw_program(&random, &program, spread);
        draw_definite(&random, n, 0.01, curvature);
        program.price = price;
        REQUIRE(qp_factor(&program, curvature, (struct shift_search){0}));
        for (int round = 0; round < 2; round++) {
            REQUIRE(qp_solve(&program));
            assert_optimal(&program, curvature);
            draw(&random, n, program.gradient);
        }
        arena_free(&arena);
    }
}

TEST(rows_that_can_hold_do) {
    solve_drawn_programs(0, INFINITY);
}

TEST(violated_rows_pay_the_price) {
    solve_drawn_programs(1, 2);
}

/* The Hessian is definite along the held vectors, and far from it across them. */
TEST(convexifying_keeps_a_sound_newton_step) {
    struct error error = {0};
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        struct random random = random_stream(2, trial);
        struct arena arena = {.error = &error};
        struct qr qr;
        int64_t n = 2 + (int64_t)trial % (MOST - 1), held = 1 + (int64_t)trial / MOST % (n - 1);
        double hessian[MOST * MOST], convex[MOST * MOST], normal[MOST], before[MOST], after[MOST];
        REQUIRE(qr_create(&qr, n, &arena));
        qr_clear(&qr);
        draw_definite(&random, n, 0.1, hessian);
        for (int64_t k = 0; k < held; k++) {
            draw(&random, n, normal);
            for (int64_t i = 0; i < n; i++)
                vector_step(n, hessian + i * n, -50 * normal[i], normal, hessian + i * n);
            qr_coordinates(&qr, normal, before);
            qr_append(&qr, before);
        }
        vector_copy(n * n, hessian, convex);
        REQUIRE(convexify_reduced(&qr, 1e-10, convex, &error));
        for (int64_t k = held; k < n; k++) {
            dense_multiply(n, n, hessian, qr.vectors + k * n, before);
            dense_multiply(n, n, convex, qr.vectors + k * n, after);
            vector_step(n, after, -1, before, after);
            REQUIRE(vector_largest(n, after) <= 1e-8);
        }
        REQUIRE(dense_cholesky(n, convex));
        arena_free(&arena);
    }
}

/* A band, and a last row that is full. */
TEST(a_thin_envelope_factors_as_lapack_does) {
    enum { ORDER = 400, SIZE = ORDER * ORDER };
    struct error error = {0};
    struct arena arena = {.error = &error};
    struct random random = random_stream(3, 0);
    double *thin = arena_vector(&arena, SIZE), *dense = arena_vector(&arena, SIZE);
    REQUIRE(thin && dense);
    for (int64_t i = 0; i < ORDER; i++) {
        int64_t first = i == ORDER - 1 ? 0 : larger(i - 2, 0);
        draw(&random, i - first, thin + i * ORDER + first);
        thin[i * ORDER + i] = 3 + 2 * (double)(i - first);
    }
    vector_copy(SIZE, thin, dense);
    REQUIRE(envelope_cholesky(ORDER, thin) && envelope_invert_lower(ORDER, thin));
    REQUIRE(dense_cholesky(ORDER, dense) && dense_invert_lower(ORDER, dense));
    vector_step(SIZE, thin, -1, dense, thin);
    REQUIRE(vector_largest(SIZE, thin) <= 1e-14);
    vector_fill(SIZE, 0, thin);
    REQUIRE(!envelope_cholesky(ORDER, thin));
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thin_envelope_factors_as_lapack_does),
        cmocka_unit_test(rows_that_can_hold_do),
        cmocka_unit_test(violated_rows_pay_the_price),
        cmocka_unit_test(convexifying_keeps_a_sound_newton_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
