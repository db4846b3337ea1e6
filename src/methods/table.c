#include "methods/table.h"

#include "methods/augmented_lagrangian/augmented_lagrangian.h"
#include "methods/branch_and_bound/branch_and_bound.h"
#include "methods/cycle/cycle.h"
#include "methods/interior_point/interior_point.h"
#include "methods/simplex/simplex.h"
#include "methods/sqp/sqp.h"
#include "methods/textbook/barrier/barrier.h"
#include "methods/textbook/cutting_plane/cutting_plane.h"
#include "methods/textbook/cycle_1992/cycle_1992.h"
#include "methods/textbook/enumeration/enumeration.h"
#include "methods/textbook/lemke/lemke.h"
#include "methods/textbook/penalty/penalty.h"
#include "methods/textbook/slp/slp.h"
#include "methods/textbook/subfeasible/subfeasible.h"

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
