#include "testing.h"

#include "linalg/convexity.h"
#include "model/expression/limit.h"

#include <string.h>

/* An objective in x1 and x2, of which x2 is at least 0. */
struct fixture {
    struct error error;
    struct problem problem;
    struct objective objective;
};

static void set_up(struct fixture *fixture, const char *text) {
    *fixture = (struct fixture){.problem = {.arena = {.error = &fixture->error}}};
    REQUIRE(problem_set_columns(&fixture->problem, 2));
    REQUIRE(problem_set_bounds(&fixture->problem, (double[]){-INFINITY, 0}, NULL));
    REQUIRE(problem_set_expression(&fixture->problem, text));
    REQUIRE(objective_create(&fixture->objective, &fixture->problem, true, &fixture->error));
}

static void tear_down(struct fixture *fixture) {
    objective_free(&fixture->objective);
    problem_free(&fixture->problem);
}

static double value_at(const char *text, double x1, double x2) {
    struct fixture fixture;
    set_up(&fixture, text);
    double value = objective_evaluate(&fixture.objective, (double[]){x1, x2}, (double[2]){0});
    tear_down(&fixture);
    return value;
}

TEST(precedence_is_that_of_mathematics) {
    REQUIRE_NEAR(value_at("-x1^2", 3, 0), -9, 0);
    REQUIRE_NEAR(value_at("2^x1^2", 3, 0), 512, 0);
    REQUIRE_NEAR(value_at("x1 - x2 - 1", 5, 2), 2, 0);
    REQUIRE_NEAR(value_at("x1 / x2 / 2", 8, 2), 2, 0);
    REQUIRE_NEAR(value_at("2x1**2 + 3(x2 + 1)", 3, 1), 24, 0);
    REQUIRE_NEAR(value_at("x1^-1 * -x2", 4, 2), -0.5, 0);
    REQUIRE_NEAR(value_at("0x1 + 2e1x2 + cos(pi)", 4, 2), 39, 0);
    REQUIRE_NEAR(value_at("x1^3", -2, 0), -8, 0);
}

TEST(outside_the_domain_the_value_is_nan) {
    REQUIRE(isnan(value_at("log(x1)", -1, 0)));
    REQUIRE(isnan(value_at("x1*log(x1)", 0, 0)));
    REQUIRE(isnan(value_at("sqrt(x1)", 0, 0))); /* its gradient is infinite */
    REQUIRE(isnan(value_at("1/x1", 0, 0)));
}

TEST(derivatives_match_those_worked_by_hand) {
    struct fixture fixture;
    double x[] = {2, 3}, gradient[2], hessian[4], power = 8;
    set_up(&fixture, "x1^x2 + x1/x2");
    objective_evaluate(&fixture.objective, x, gradient);
    objective_hessian(&fixture.objective, x, hessian);
    REQUIRE_NEAR(gradient[0], 12 + 1.0 / 3, 1e-15);
    REQUIRE_NEAR(gradient[1], power * log(2) - 2.0 / 9, 1e-15);
    REQUIRE_NEAR(hessian[0], 12, 1e-15);
    REQUIRE_NEAR(hessian[1], 4 * (1 + 3 * log(2)) - 1.0 / 9, 1e-15);
    REQUIRE_NEAR(hessian[2], hessian[1], 1e-15);
    REQUIRE_NEAR(hessian[3], power * log(2) * log(2) + 4.0 / 27, 1e-15);
    tear_down(&fixture);
}

static void compare_with_differences(const char *text) {
    const double step = 1e-5;
    struct fixture fixture;
    double x[] = {0.7, 0.4}, gradient[2], hessian[4], ahead[2], behind[2];
    set_up(&fixture, text);
    objective_evaluate(&fixture.objective, x, gradient);
    objective_hessian(&fixture.objective, x, hessian);
    for (int j = 0; j < 2; j++) {
        x[j] += step;
        double rise = objective_evaluate(&fixture.objective, x, ahead);
        x[j] -= 2 * step;
        rise -= objective_evaluate(&fixture.objective, x, behind);
        x[j] += step;
        REQUIRE_NEAR(gradient[j], rise / (2 * step), 1e-8);
        for (int k = 0; k < 2; k++)
            REQUIRE_NEAR(hessian[2 * j + k], (ahead[k] - behind[k]) / (2 * step), 1e-8);
    }
    tear_down(&fixture);
}

TEST(every_function_has_the_right_derivatives) {
    for (int64_t k = 0; function_name(k); k++) {
        char text[64] = "x1*";
        strncat(text, function_name(k), 10);
        strncat(text, "(x1*x2 + x2^2)", 20);
        compare_with_differences(text);
    }
    compare_with_differences("(x1 - 2x2 + 1)*(3 - x1) - (x2 + 1)^2/4 - 2^x1 + x2^2.5");
}

TEST(polynomials_are_recognized_once_expanded) {
    const struct {
        const char *text;
        int degree;
    } cases[] = {{"(x1 + 1)^2 - x1^2", 1}, {"x1*(x2 + 1) - x2*x1", 1}, {"(x1 - x2)/4 + x1^1", 1},
                 {"0*sin(x1) + x2", 1},    {"(x1 + x2)^2", 2},         {"x1*x1*x2", DEGREE_OTHER},
                 {"x1/x2", DEGREE_OTHER}};
    for (int64_t k = 0; k < COUNT_OF(cases); k++) {
        struct fixture fixture;
        set_up(&fixture, cases[k].text);
        assert_int_equal(objective_degree(&fixture.objective), cases[k].degree);
        tear_down(&fixture);
    }
}

/* The first squares are listed, and the later ones added up in a matrix. */
TEST(a_long_sum_of_products_expands_exactly) {
    const char *text = "(x1 + 2x2)^2 + (3x1 - x2 + 1)^2 - (x1 + x2)*(x1 - 5x2) + 2*(x2 - x1)^2";
    REQUIRE_NEAR(value_at(text, 3, 7), 17 * 17 + 3 * 3 + 10 * 32 + 2 * 16, 0);
}

static bool is_proved_convex(const char *text) {
    struct fixture fixture;
    bool convex = false;
    set_up(&fixture, text);
    REQUIRE(objective_prove_convex(&fixture.objective, &convex, &fixture.error));
    tear_down(&fixture);
    return convex;
}

TEST(convexity_is_proved_only_where_it_holds) {
    const char *convex[] = {"x1*log(x1) + 2*x2*log(x2)",
                            "exp(x1 - x2) + x1^4",
                            "(x1 - x2)^2",
                            "-log(x1) - sqrt(x2)",
                            "1/x2 + x2^3",
                            "exp(x1^2)",
                            "cosh(x1)",
                            "sqrt(1 + 2*(x1 - x2)^2 + x2*x2)",
                            "log(exp(x1) + 3*exp(x2^2) + 1)",
                            "x1^2/(x2 + 1)"};
    const char *other[] = {"x1*x2",
                           "x1^3",
                           "1/x1",
                           "-x1*log(x1)",
                           "x1*log(x2)",
                           "sqrt(x2)",
                           "(x1^2 - 1)^2",
                           "exp(-x1^2)",
                           "sin(x1)",
                           "x1^-2",
                           "log(x1^2 + 1)",
                           "x1^2 + x2^2 + 2.000001*x1*x2",
                           "1e8*x1^2 - 1e-8*x2^2",
                           "(x1^2 - 1)^1.5",
                           "(2 + x1)*log(x1)",
                           "sqrt(x1^2 - 1)",
                           "sqrt(x1^2 - x2^2)",
                           "(x1^2 + x2^2)^0.4",
                           "log(exp(x1) - 1)",
                           "log(exp(x1) + x2)",
                           "x2^2/x1",
                           "x1^2/(x2^2 + 1)"};
    for (int64_t k = 0; k < COUNT_OF(convex); k++)
        if (!is_proved_convex(convex[k]))
            fail_msg("%s is convex", convex[k]);
    for (int64_t k = 0; k < COUNT_OF(other); k++)
        if (is_proved_convex(other[k]))
            fail_msg("%s is not provably convex", other[k]);
}

static double limit_as_x1_grows(const char *text) {
    struct fixture fixture;
    double limit = 0;
    set_up(&fixture, text);
    REQUIRE(terms_limit_along(&fixture.problem.expression, &fixture.objective.parts.rest,
                              (double[]){1, 2}, (double[]){1, 0}, &limit, &fixture.error));
    tear_down(&fixture);
    return limit;
}

TEST(limits_are_given_only_where_the_rules_decide_them) {
    REQUIRE(limit_as_x1_grows("-log(x1)") == -INFINITY);
    REQUIRE(limit_as_x1_grows("(-x1)^3 * x2") == -INFINITY);
    REQUIRE(limit_as_x1_grows("exp(-x1) + x2^3") == 8);
    REQUIRE(isnan(limit_as_x1_grows("x1^3 - exp(x1)")));
    REQUIRE(isnan(limit_as_x1_grows("-x1*exp(-x1)")));
    REQUIRE(isnan(limit_as_x1_grows("-(2 - x1)^0.5")));
    REQUIRE(isnan(limit_as_x1_grows("log(-1/x1)")));
    REQUIRE(isnan(limit_as_x1_grows("x1*sin(x1)")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(precedence_is_that_of_mathematics),
        cmocka_unit_test(outside_the_domain_the_value_is_nan),
        cmocka_unit_test(derivatives_match_those_worked_by_hand),
        cmocka_unit_test(every_function_has_the_right_derivatives),
        cmocka_unit_test(polynomials_are_recognized_once_expanded),
        cmocka_unit_test(a_long_sum_of_products_expands_exactly),
        cmocka_unit_test(convexity_is_proved_only_where_it_holds),
        cmocka_unit_test(limits_are_given_only_where_the_rules_decide_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
