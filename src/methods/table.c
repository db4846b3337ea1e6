#include "methods/method.h"

static const struct method *const methods[] = {
    &cycle_method,         &cycle_1992_method,  &simplex_method, &interior_point_method,
    &subfeasible_method,   &sqp_method,         &slp_method,     &augmented_lagrangian_method,
    &penalty_method,       &barrier_method,     &lemke_method,   &branch_and_bound_method,
    &cutting_plane_method, &enumeration_method,
};

const char *method_name(int64_t index) {
    if (index == 0)
        return "auto";
    return index <= COUNT_OF(methods) ? methods[index - 1]->name : NULL;
}

const struct method *method_named(const char *name) {
    int64_t index = find_word(name, method_name);
    return index > 0 ? methods[index - 1] : NULL;
}

success method_takes(const struct method *method, const struct problem_class *problem_class,
                     struct error *error) {
    return require_class(problem_class, method->needs, method->name, error) &&
           (!method->takes || method->takes(problem_class, method->name, error));
}
