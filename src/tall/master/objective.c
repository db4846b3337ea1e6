#include "tall/master/objective.h"

#include "core/vector.h"

static double evaluate_objective(void *context, const double *u, double *gradient) {
    const struct goal *goal = context;
    list_unscale(goal->list, u, goal->x);
    double value = objective_evaluate(goal->run->objective, goal->x, gradient);
    for (int64_t j = 0; j < goal->function.n; j++)
        gradient[j] *= goal->list->scale[j];
    return value;
}

/* A second derivative may be infinite where the function is defined, as for x^1.5 at 0. It is left
 * out, and the line search makes up for it. */
static void objective_second_derivatives(void *context, const double *u, double *hessian) {
    const struct goal *goal = context;
    const double *scale = goal->list->scale;
    int64_t n = goal->function.n;
    list_unscale(goal->list, u, goal->x);
    objective_hessian(goal->run->objective, goal->x, hessian);
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            double entry = hessian[i * n + j] * scale[i] * scale[j];
            hessian[i * n + j] = fabs(entry) < 1e200 ? entry : 0;
        }
    }
}

static double evaluate_margin(void *context, const double *u, double *gradient) {
    const struct goal *goal = context;
    int64_t last = goal->function.n - 1;
    vector_fill(last, 0, gradient);
    gradient[last] = 1;
    return u[last];
}

bool goal_create(struct goal *goal, struct run *run, const struct list *list, struct pool *pool) {
    struct function margin = {list->width, 1, true, goal, evaluate_margin, NULL};
    struct function objective = {list->width,        objective_degree(run->objective),
                                 run->convex,        goal,
                                 evaluate_objective, objective_second_derivatives};
    *goal = (struct goal){list_has_margin(list) ? margin : objective, run, list,
                          pool_vector(pool, list->width)};
    return pool_ok(pool);
}

void goal_count_step(const struct goal *goal, const char *kind, int64_t item, const double *u) {
    if (goal->run->trace)
        list_unscale(goal->list, u, goal->x);
    run_count_step(goal->run, list_has_margin(goal->list) ? "feasibility" : kind,
                   item >= 0 ? goal->list->items[item].constraint : NO_CONSTRAINT, goal->x);
}
