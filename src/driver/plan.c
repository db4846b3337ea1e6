#include "driver/plan.h"

#include "methods/method.h"
#include "tall/tall.h"

#include <float.h>
#include <string.h>

/* A problem is small up to this many variables. */
enum { SMALL_COLUMNS = 30 };

struct order {
    const char *names[MOST_ATTEMPTS];
    bool has_second_opinion;
};

static bool is_large_and_dense(const struct problem_class *problem_class) {
    double entries = (double)problem_class->problem->rows * (double)problem_class->problem->columns;
    return entries >= 1e5 && (double)problem_class->stored_entries >= 0.3 * entries;
}

static bool is_given(const struct problem_class *problem_class, enum option option) {
    return strcmp(options_text(problem_class->options, option), "auto") != 0;
}

static struct order order_for(const struct problem_class *problem_class) {
    bool is_small = problem_class->problem->columns <= SMALL_COLUMNS;
    if (problem_class->integers > 0)
        return (struct order){.names = {"branch-and-bound"}};
    if (problem_class->problem->is_complementarity)
        return (struct order){.names = {"lemke", "interior-point", "cycle"}};
    if (is_given(problem_class, OPTION_DIRECTION) || is_given(problem_class, OPTION_LINE_SEARCH))
        return (struct order){.names = {"augmented-lagrangian"}};
    if (is_given(problem_class, OPTION_LINEAR_ALGEBRA))
        return (struct order){.names = {"interior-point"}};
    if (problem_class->problem->nonlinear_count > 0 || is_given(problem_class, OPTION_HESSIAN))
        return (struct order){.names = {"sqp", "augmented-lagrangian", "subfeasible", "slp"}};
    if (problem_class->degree > 2 && !problem_class->convex &&
        !problem_is_tall(problem_class->problem, TALL_FOR_AUTO_NONCONVEX))
        return is_small ? (struct order){{"cycle", "sqp", "augmented-lagrangian"},
                                         !problem_class->problem->callback.value}
                        : (struct order){.names = {"sqp", "cycle", "augmented-lagrangian"}};
    if (problem_class->degree > 2 || !problem_class->convex)
        return (struct order){.names = {"cycle", "sqp", "augmented-lagrangian"}};
    if (problem_is_tall(problem_class->problem, TALL_FOR_AUTO) || is_small)
        return (struct order){.names = {"cycle", "interior-point", "simplex"}};
    if (problem_class->degree == 2 || is_large_and_dense(problem_class))
        return (struct order){.names = {"interior-point", "simplex", "cycle"}};
    return (struct order){.names = {"simplex", "interior-point", "cycle"}};
}

success plan_methods(const struct problem_class *problem_class, struct plan *plan,
                     struct error *error) {
    struct order order = {.names = {options_text(problem_class->options, OPTION_METHOD)}};
    if (!is_given(problem_class, OPTION_METHOD))
        order = order_for(problem_class);
    *plan = (struct plan){.has_second_opinion = order.has_second_opinion};
    for (int k = 0; k < MOST_ATTEMPTS && order.names[k]; k++)
        if (method_takes(method_named(order.names[k]), problem_class, &(struct error){0}))
            plan->methods[plan->count++] = find_word(order.names[k], method_name);
    /* A tolerance below rounding fails every method alike. */
    if (options_number(problem_class->options, OPTION_TOLERANCE) < DBL_EPSILON)
        plan->count = smaller(plan->count, 1);
    return plan->count > 0 || method_takes(method_named(order.names[0]), problem_class, error);
}

const char *plan_first_method(const struct problem_class *problem_class) {
    struct plan plan;
    return plan_methods(problem_class, &plan, &(struct error){0}) ? method_name(plan.methods[0])
                                                                  : "none";
}

/* The method may be one that `auto` chose in an earlier release, and does not now. */
bool plan_resume(const struct problem_class *problem_class, const char *method, struct plan *plan) {
    struct plan rest = {.count = 1, .methods = {find_word(method, method_name)}};
    int64_t place = plan->count - 1;
    while (place >= 0 && plan->methods[place] != rest.methods[0])
        place--;
    if (!(place >= 0 || (!is_given(problem_class, OPTION_METHOD) && method_named(method) &&
                         method_takes(method_named(method), problem_class, &(struct error){0}))))
        return false;
    for (int64_t k = place + 1; k < plan->count && rest.count < MOST_ATTEMPTS; k++)
        rest.methods[rest.count++] = plan->methods[k];
    rest.has_second_opinion = plan->has_second_opinion && place == 0;
    *plan = rest;
    return true;
}
