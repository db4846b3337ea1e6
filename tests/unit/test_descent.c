/* The line searches and directions, on functions whose minima are known. */
#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "engines/descent/direction/direction.h"
#include "engines/descent/line_search/search.h"
#include "engines/descent/minimizer.h"

enum { MOST = 12 };

typedef double formula(void *context, const double *x, double *gradient);

struct task {
    int64_t n;
    formula *evaluate;
    void *context;
    double start[MOST];
    const double *lower, *upper; /* NULL for none */
    const char *direction, *line_search;
    double tolerance;
    int most_steps;
};

struct outcome {
    double x[MOST], value, gradient;
    int steps;
};

static double evaluate_task(void *context, const double *x, double *gradient) {
    const struct task *task = context;
    return task->evaluate(task->context, x, gradient);
}

static void difference_hessian(void *context, const double *x, double *hessian) {
    int64_t n = ((const struct task *)context)->n;
    double moved[MOST] = {0}, here[MOST] = {0}, there[MOST] = {0};
    evaluate_task(context, x, here);
    for (int64_t i = 0; i < n; i++) {
        vector_copy(n, x, moved);
        moved[i] += 1e-7;
        evaluate_task(context, moved, there);
        for (int64_t j = 0; j <= i; j++)
            hessian[i * n + j] = hessian[j * n + i] = (there[j] - here[j]) / 1e-7;
    }
}

static struct outcome minimize(struct task task) {
    struct error error = {0};
    struct arena arena = {.error = &error};
    double below[MOST], above[MOST];
    vector_fill(MOST, -INFINITY, below);
    vector_fill(MOST, INFINITY, above);
    struct function f = {task.n, 3, false, &task, evaluate_task, difference_hessian};
    struct minimizer_setup setup = {&f,
                                    task.lower ? task.lower : below,
                                    task.upper ? task.upper : above,
                                    task.direction,
                                    task.line_search,
                                    NULL};
    struct minimizer minimizer;
    REQUIRE(minimizer_create(&minimizer, &setup, &arena) &&
            minimizer_start(&minimizer, task.start));
    const struct iterate *now = &minimizer.situation.now;
    struct outcome outcome = {0};
    for (bool goes_on = true; goes_on && outcome.steps < task.most_steps; outcome.steps += goes_on)
        if (vector_largest(task.n, now->gradient) > task.tolerance)
            goes_on = minimizer_step(&minimizer);
        else
            REQUIRE(minimizer_leave_saddle(&minimizer, &goes_on, &error));
    vector_copy(task.n, now->x, outcome.x);
    outcome.value = now->value;
    outcome.gradient = vector_largest(task.n, now->gradient);
    arena_free(&arena);
    return outcome;
}

static void require_every_pair_finds(struct task task, const double *minimum) {
    task.tolerance = 1e-9;
    task.most_steps = 100000;
    for (int d = 0; (task.direction = direction_name(d)); d++)
        for (int s = 0; (task.line_search = line_search_name(s)); s++) {
            struct outcome outcome = minimize(task);
            if (!(outcome.gradient <= task.tolerance))
                fail_msg("%s with %s leaves a gradient of %g after %d steps", task.direction,
                         task.line_search, outcome.gradient, outcome.steps);
            for (int64_t j = 0; j < task.n; j++)
                REQUIRE_NEAR(outcome.x[j], minimum[j], 1e-7);
        }
}

#define FORMULA(name)                                                                              \
    static double name(void *context __attribute__((unused)), const double *x, double *g)

FORMULA(rosenbrock) {
    double valley = x[1] - x[0] * x[0];
    g[0] = -400 * x[0] * valley - 2 * (1 - x[0]);
    g[1] = 200 * valley;
    return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
}

TEST(every_pair_follows_a_curved_valley) {
    require_every_pair_finds((struct task){.n = 2, .evaluate = rosenbrock, .start = {-1.2, 1}},
                             (double[]){1, 1});
}

/* The same, with a square written out, so that its values near zero are mostly rounding. */
FORMULA(rough_rosenbrock) {
    rosenbrock(NULL, x, g);
    return (100 * pow(x[1] - x[0] * x[0], 2) + 1) - 2 * x[0] + x[0] * x[0];
}

TEST(rough_values_do_not_make_a_search_creep) {
    struct task task = {.n = 2,
                        .evaluate = rough_rosenbrock,
                        .start = {-1.2, 1},
                        .direction = "fletcher-reeves",
                        .tolerance = 1e-9,
                        .most_steps = 100};
    const char *exact[] = {"golden", "fibonacci", "quadratic", "cubic"};
    for (int k = 0; k < COUNT_OF(exact); k++) {
        task.line_search = exact[k];
        REQUIRE(minimize(task).gradient <= task.tolerance);
    }
}

FORMULA(bowl) {
    g[0] = exp(x[0]) - 2 + (x[0] - x[1]);
    g[1] = x[1] - x[0];
    return exp(x[0]) - 2 * x[0] + (x[0] - x[1]) * (x[0] - x[1]) / 2;
}

FORMULA(raised_bowl) {
    return 1e9 + bowl(NULL, x, g);
}

FORMULA(cancelling_bowl) {
    return raised_bowl(NULL, x, g) / 1e4 - 1e5 + 0.9999 * bowl(NULL, x, g);
}

TEST(every_pair_goes_on_where_values_differ_by_rounding_alone) {
    double minimum[] = {log(2), log(2)};
    require_every_pair_finds((struct task){.n = 2, .evaluate = raised_bowl, .start = {3, -1}},
                             minimum);
    require_every_pair_finds((struct task){.n = 2, .evaluate = cancelling_bowl, .start = {3, -1}},
                             minimum);
}

FORMULA(logarithms) {
    g[0] = 10 - 1 / x[0];
    g[1] = 1 - 2 / x[1];
    return 10 * x[0] - log(x[0]) + x[1] - 2 * log(x[1]);
}

TEST(an_undefined_trial_shortens_the_step) {
    require_every_pair_finds((struct task){.n = 2, .evaluate = logarithms, .start = {5, 30}},
                             (double[]){0.1, 2});
}

TEST(every_pair_keeps_to_the_bounds) {
    struct task task = {.n = 2,
                        .evaluate = rosenbrock,
                        .start = {0, 1},
                        .lower = (double[]){0, 0.1},
                        .upper = (double[]){0.5, 1}};
    require_every_pair_finds(task, (double[]){0.5, 0.25});
}

FORMULA(saddle) {
    g[0] = 2 * x[0];
    g[1] = x[1] * x[1] * x[1] - x[1];
    return x[0] * x[0] + pow(x[1], 4) / 4 - x[1] * x[1] / 2;
}

TEST(every_pair_leaves_a_saddle_by_the_way_that_the_bounds_allow) {
    struct task task = {.n = 2, .evaluate = saddle, .start = {1, 0}, .lower = (double[]){-9, 0}};
    require_every_pair_finds(task, (double[]){0, 1});
    task.upper = (double[]){9, 0};
    task.lower = NULL;
    require_every_pair_finds(task, (double[]){0, -1});
}

/* floor + height * (w - centre)'G(w - centre) / 2, where w = x / (1 - horizon'x) and G is
 * tridiagonal; or the sine of that. */
struct conic {
    int64_t n;
    double horizon[MOST], centre[MOST], diagonal[MOST], floor, height;
    bool is_sine;
};

static double conic_value(void *context, const double *x, double *g) {
    const struct conic *conic = context;
    double gamma = 1 - vector_dot(conic->n, conic->horizon, x), e[MOST + 2] = {0};
    for (int64_t j = 0; j < conic->n; j++)
        e[j + 1] = x[j] / gamma - conic->centre[j];
    for (int64_t j = 0; j < conic->n; j++)
        g[j] = conic->height * (conic->diagonal[j] * e[j + 1] - e[j] - e[j + 2]);
    double value = conic->floor + vector_dot(conic->n, g, e + 1) / 2;
    vector_step(conic->n, g, vector_dot(conic->n, g, x) / gamma, conic->horizon, g);
    vector_scale(conic->n, (conic->is_sine ? cos(value) : 1) / gamma, g);
    if (gamma <= 0 || (conic->is_sine && value > M_PI / 2))
        return NAN;
    return conic->is_sine ? sin(value) : value;
}

/* It falls from 1.2 at the origin to -1.2 at its minimum. */
static struct conic draw_conic(uint64_t seed, double bend) {
    struct random random = random_stream(seed, 0);
    struct conic conic = {.n = 2 + (int64_t)(seed % 9), .height = 1};
    for (int64_t j = 0; j < conic.n; j++) {
        conic.centre[j] = random_uniform(&random, -1, 1);
        conic.horizon[j] = bend * conic.centre[j] * random_uniform(&random, 0, 2) / (double)conic.n;
        conic.diagonal[j] = random_uniform(&random, 2, 6);
    }
    conic.height = 2.4 / conic_value(&conic, (double[MOST]){0}, (double[MOST]){0});
    conic.floor = -1.2;
    return conic;
}

/* The distance from the minimum after n steps. */
static double miss_after_n_steps(struct conic conic, const char *direction) {
    struct outcome outcome = minimize((struct task){.n = conic.n,
                                                    .evaluate = conic_value,
                                                    .context = &conic,
                                                    .direction = direction,
                                                    .line_search = "cubic",
                                                    .tolerance = 1e-12,
                                                    .most_steps = (int)conic.n});
    vector_step(conic.n, outcome.x, -1 / (1 + vector_dot(conic.n, conic.horizon, conic.centre)),
                conic.centre, outcome.x);
    return vector_largest(conic.n, outcome.x);
}

TEST(conjugate_and_quasi_newton_directions_finish_a_quadratic_in_n_steps) {
    const char *names[] = {
        "fletcher-reeves", "polak-ribiere", "hestenes-stiefel", "bfgs", "dfp", "sr1", "conic"};
    for (uint64_t seed = 0; seed < 45; seed++)
        for (int k = 0; k < COUNT_OF(names); k++)
            if (!(miss_after_n_steps(draw_conic(seed, 0), names[k]) <= 1e-5))
                fail_msg("%s misses the quadratic of seed %d", names[k], (int)seed);
}

TEST(conic_finishes_a_conic_in_n_steps_and_fletcher_reeves_does_not) {
    for (uint64_t seed = 0; seed < 45; seed++) {
        REQUIRE_NEAR(miss_after_n_steps(draw_conic(seed, 3), "conic"), 0, 1e-5);
        REQUIRE(miss_after_n_steps(draw_conic(seed, 3), "fletcher-reeves") > 1e-4);
    }
}

TEST(nonconic_finishes_the_sine_of_a_conic_in_n_steps_and_conic_does_not) {
    for (uint64_t seed = 0; seed < 45; seed++) {
        struct conic conic = draw_conic(seed, 3);
        conic.is_sine = true;
        REQUIRE_NEAR(miss_after_n_steps(conic, "nonconic"), 0, 1e-5);
        REQUIRE(miss_after_n_steps(conic, "conic") > 1e-4);
    }
}

TEST(nonconic_is_conic_where_there_is_no_arcsine) {
    struct conic conic = draw_conic(5, 3);
    conic.floor = 2;
    REQUIRE(miss_after_n_steps(conic, "nonconic") == miss_after_n_steps(conic, "conic"));
}

/* The examples below are those of Iqbal's chapter 7. */
FORMULA(example_7_1) {
    g[0] = 2 * x[0] - exp(-x[0]);
    return exp(-x[0]) + x[0] * x[0];
}

TEST(the_line_searches_solve_example_7_1) {
    struct function f = {.n = 1, .evaluate = example_7_1};
    struct line_request request = {
        .line = {&f, (double[]){0}, (double[]){1}, 1, -1, 1e-15, (double[]){0}, (double[]){0}},
        .lower = (double[]){0},
        .upper = (double[]){9},
        .first = 1,
        .limit = 9,
        .flatness = 0.1};
    REQUIRE(armijo_search(&request).step == 0.5);
    struct trial middle = search_try(&request, 0.25), high = search_try(&request, 0.5);
    REQUIRE_NEAR(parabola_vertex(&request, search_origin(&request), middle, high), 0.3531, 4e-5);
    const char *exact[] = {"golden", "fibonacci", "quadratic", "cubic"};
    for (int power = -6; power <= 0; power++) {
        request.first = 8 * pow(10, power);
        /* The root of 2 a = exp(-a) is Lambert's W(1/2). */
        for (int k = 0; k < COUNT_OF(exact); k++)
            REQUIRE_NEAR(line_search_named(exact[k])(&request).step, 0.3517337112, 1e-6);
        struct trial wolfe = wolfe_search(&request);
        REQUIRE(wolfe.value < 1 && fabs(wolfe.slope) <= 0.1);
    }
}

/* x'Hx / 2 for the three entries of a symmetric H. */
static double quadratic(void *context, const double *x, double *g) {
    const double *h = context;
    g[0] = h[0] * x[0] + h[1] * x[1];
    g[1] = h[1] * x[0] + h[2] * x[1];
    return vector_dot(2, g, x) / 2;
}

static void require_iterate(struct task task, int steps, double first, double second) {
    task.n = 2;
    task.evaluate = quadratic;
    task.line_search = "cubic";
    task.most_steps = steps;
    struct outcome outcome = minimize(task);
    REQUIRE_NEAR(outcome.x[0], first, 1e-6);
    REQUIRE_NEAR(outcome.x[1], second, 1e-6);
}

TEST(steepest_descent_takes_the_step_of_example_7_2) {
    struct task task = {.context = (double[]){0.2, 0, 2}, .start = {5, 1}, .direction = "steepest"};
    require_iterate(task, 1, 5 - 5 / 8.2, 1 - 10 / 8.2);
    task.direction = "newton";
    require_iterate(task, 1, 0, 0);
}

TEST(conjugate_gradients_take_the_steps_of_example_7_3) {
    struct task task = {
        .context = (double[]){2, -1, 1}, .start = {1, 1}, .direction = "fletcher-reeves"};
    require_iterate(task, 1, 0.5, 1);
    require_iterate(task, 2, 0, 0);
}

/* The book finds the step 5/16, but then prints (3/4, 3/4) for (1, 1) - 5/16 (3, 1). */
TEST(quasi_newton_takes_the_steps_of_example_7_4) {
    struct task task = {.context = (double[]){4, -1, 2}, .start = {1, 1}, .direction = "bfgs"};
    require_iterate(task, 1, 1.0 / 16, 11.0 / 16);
    require_iterate(task, 2, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_follows_a_curved_valley),
        cmocka_unit_test(every_pair_goes_on_where_values_differ_by_rounding_alone),
        cmocka_unit_test(rough_values_do_not_make_a_search_creep),
        cmocka_unit_test(an_undefined_trial_shortens_the_step),
        cmocka_unit_test(every_pair_keeps_to_the_bounds),
        cmocka_unit_test(every_pair_leaves_a_saddle_by_the_way_that_the_bounds_allow),
        cmocka_unit_test(conjugate_and_quasi_newton_directions_finish_a_quadratic_in_n_steps),
        cmocka_unit_test(conic_finishes_a_conic_in_n_steps_and_fletcher_reeves_does_not),
        cmocka_unit_test(nonconic_finishes_the_sine_of_a_conic_in_n_steps_and_conic_does_not),
        cmocka_unit_test(nonconic_is_conic_where_there_is_no_arcsine),
        cmocka_unit_test(the_line_searches_solve_example_7_1),
        cmocka_unit_test(steepest_descent_takes_the_step_of_example_7_2),
        cmocka_unit_test(conjugate_gradients_take_the_steps_of_example_7_3),
        cmocka_unit_test(quasi_newton_takes_the_steps_of_example_7_4),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
