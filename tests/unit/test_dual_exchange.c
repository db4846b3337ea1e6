/* The dual exchanges on a shortlist, against the KKT conditions of their quadratic model. */
#include "testing.h"

#include "core/random.h"
#include "core/vector.h"
#include "tall/master/step_qp.h"

enum { MOST = 10, ROWS = 80, TRIALS = 400 };

struct drawn_model {
    int64_t n;
    double origin[MOST], gradient[MOST], curvatures[MOST];
};

/* The origin meets every row. Row 0 is an equality, each fifth row repeats the one before it, and
 * some rows pass through the origin. The first guess of the active rows is random. */
static void draw_rows(struct random *random, const struct drawn_model *model,
                      struct shortlist *list) {
    for (int64_t i = 0; i < ROWS; i++) {
        double *normal =
            shortlist_append(list, (struct shortlist_item){.constraint = 2 * i, .norm = 1});
        REQUIRE(normal);
        for (int64_t j = 0; j < model->n; j++)
            normal[j] =
                i % 5 == 4 ? shortlist_normal(list, i - 1)[j] : random_uniform(random, -1, 1);
        vector_normalize(model->n, normal);
        double slack = i % 29 == 0 ? 0 : random_uniform(random, 0.1, 2);
        list->items[i].limit = vector_dot(model->n, normal, model->origin) - slack;
        list->items[i].is_equality = i == 0;
        list->items[i].is_active = random_uniform(random, 0, 1) < 0.1;
    }
}

static void require_kkt(const struct drawn_model *model, const struct face *face,
                        const double *step, const double *multipliers) {
    double point[MOST], remainder[MOST];
    vector_step(model->n, model->origin, 1, step, point);
    for (int64_t i = 0; i < ROWS; i++)
        REQUIRE(shortlist_slack(face->list, i, point) >= -1e-10);
    for (int64_t j = 0; j < model->n; j++)
        remainder[j] = model->gradient[j] + model->curvatures[j] * step[j];
    for (int64_t k = 0; k < face_size(face); k++) {
        REQUIRE(face_item(face, k)->is_active);
        REQUIRE(face_item(face, k)->is_equality || multipliers[k] >= -1e-10);
        REQUIRE_NEAR(shortlist_slack(face->list, face->set.members[k], point), 0, 1e-10);
        vector_step(model->n, remainder, -multipliers[k],
                    shortlist_normal(face->list, face->set.members[k]), remainder);
    }
    REQUIRE(face->list->items[0].is_active);
    REQUIRE(vector_largest(model->n, remainder) <=
            1e-10 * (1 + vector_largest(face_size(face), multipliers)));
}

static void solve_drawn_model(uint64_t trial, double slope, struct arena *arena) {
    struct random random = random_stream(4, trial);
    struct drawn_model model = {.n = 2 + (int64_t)trial % (MOST - 1)};
    struct problem problem = {.columns = model.n};
    struct shortlist list = shortlist_empty(&problem, NULL, false, arena->error);
    struct face face;
    REQUIRE(face_create(&face, &list, arena));
    for (int64_t j = 0; j < model.n; j++) {
        model.origin[j] = random_uniform(&random, -3, 3);
        model.gradient[j] = random_uniform(&random, -slope, slope);
        model.curvatures[j] = face.set.qr.vectors[j * model.n + j] =
            random_uniform(&random, 0.1, 9);
    }
    REQUIRE(qr_clear_with_metric(&face.set.qr, (struct shift_search){0}));
    draw_rows(&random, &model, &list);
    face_fill(&face);
    double step[MOST] = {0}, multipliers[MOST];
    bool is_feasible = false;
    struct dual_problem posed = {.face = &face, .origin = model.origin, .gradient = model.gradient};
    REQUIRE(dual_exchange(&posed, step, multipliers, &is_feasible) && is_feasible);
    require_kkt(&model, &face, step, multipliers);
    shortlist_free(&list);
}

/* A gentle slope ends on a face of few rows, and a steep one at a vertex, as for an LP. */
TEST(exchanges_from_any_guess_end_at_the_minimum) {
    struct error error = {0};
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        struct arena arena = {.error = &error};
        solve_drawn_model(trial, 1, &arena);
        solve_drawn_model(trial, 1e6, &arena);
        arena_free(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exchanges_from_any_guess_end_at_the_minimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
