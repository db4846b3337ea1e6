#include "tall/master/objective.h"

#include "core/vector.h"

static double evaluate_objective(void *context, const double *u, double *gradient) {
    const struct master_objective *objective = context;
    shortlist_unscale(objective->list, u, objective->x);
    double value = objective_evaluate(objective->run->objective, objective->x, gradient);
    for (int64_t j = 0; j < objective->function.n; j++)
        gradient[j] *= objective->list->scale[j];
    return value;
}

/* A second derivative may be infinite where the function is defined, as for x^1.5 at 0. It is left
 * out, and the line search makes up for it. */
static void objective_second_derivatives(void *context, const double *u, double *hessian) {
    const struct master_objective *objective = context;
    const double *scale = objective->list->scale;
    int64_t n = objective->function.n;
    shortlist_unscale(objective->list, u, objective->x);
    objective_hessian(objective->run->objective, objective->x, hessian);
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            double entry = hessian[i * n + j] * scale[i] * scale[j];
            hessian[i * n + j] = fabs(entry) < LARGEST_CURVATURE ? entry : 0;
        }
    }
}

static double evaluate_margin(void *context, const double *u, double *gradient) {
    const struct master_objective *objective = context;
    int64_t last = objective->function.n - 1;
    vector_fill(last, 0, gradient);
    gradient[last] = 1;
    return u[last];
}

success master_objective_create(struct master_objective *objective, struct run *run,
                                const struct shortlist *list, struct arena *arena) {
    struct function margin = {list->width, 1, true, objective, evaluate_margin, NULL};
    struct function user_objective = {list->width,        objective_degree(run->objective),
                                      run->convex,        objective,
                                      evaluate_objective, objective_second_derivatives};
    *objective = (struct master_objective){shortlist_has_margin(list) ? margin : user_objective,
                                           run, list, arena_vector(arena, list->width)};
    return arena_ok(arena);
}

void master_count_step(const struct master_objective *objective, const char *kind, int64_t item,
                       const double *u) {
    if (objective->run->trace)
        shortlist_unscale(objective->list, u, objective->x);
    run_count_step(objective->run, shortlist_has_margin(objective->list) ? "feasibility" : kind,
                   item >= 0 ? objective->list->items[item].constraint : NO_CONSTRAINT,
                   objective->x);
}
