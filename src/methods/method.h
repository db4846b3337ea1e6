/* What a method's folder provides, and the one table of methods. */
#pragma once

#include "run/run.h"

struct method {
    const char *name;
    int needs; /* see require_class */

    /* Fails, saying why, if the method cannot take the problem for another reason; may be NULL. */
    success (*takes)(const struct problem_class *problem_class, const char *name,
                     struct error *error);
    /* Runs on rank 0. A claim of `failed` is no error. */
    success (*solve)(struct run *run);
    /* What the other ranks run each time that `solve` calls sweeper_run_on_all_ranks; may be
     * NULL. */
    collective_function *on_other_ranks;
};

extern const struct method cycle_method, simplex_method, interior_point_method, sqp_method,
    augmented_lagrangian_method, branch_and_bound_method;

/* Those in textbook/ are kept for study. */
extern const struct method cycle_1992_method, cutting_plane_method, enumeration_method, slp_method,
    subfeasible_method, penalty_method, barrier_method, lemke_method;

/* "auto", then the methods; NULL past the last. */
const char *method_name(int64_t index);

/* NULL for "auto" and for a name that is not in the table. */
const struct method *method_named(const char *name);

success method_takes(const struct method *method, const struct problem_class *problem_class,
                     struct error *error);
