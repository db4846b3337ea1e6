/* What a method's folder gives to the table. */
#pragma once

#include "run/run.h"

struct method {
    const char *name;
    /* Fails, saying why, if the method cannot take the problem. */
    bool (*takes)(const struct problem_class *problem_class, struct error *error);
    /* Runs on rank 0. Returns false on an error, not on a claim of `failed`. */
    bool (*solve)(struct run *run);
    /* What the other ranks run each time that `solve` calls sweeper_run_on_all_ranks; may be NULL.
     */
    collective_function *on_other_ranks;
};
