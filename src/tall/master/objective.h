/* The functions that are minimized over a shortlist, in its scaled variables. */
#pragma once

#include "engines/descent/function.h"
#include "tall/shortlist.h"

struct master_objective {
    struct function function;
    struct run *run;
    const struct shortlist *list;
    double *x; /* room for a point in the user's units */
};

/* The run's objective or, on a shortlist with a margin, that margin. The objective must not
 * move. */
success master_objective_create(struct master_objective *objective, struct run *run,
                                const struct shortlist *list, struct arena *arena);

static inline double master_evaluate(const struct master_objective *objective, const double *u,
                                     double *gradient) {
    return objective->function.evaluate(objective->function.context, u, gradient);
}

/* Counts a step that ended at u, on an item of the shortlist or, with -1, on none. */
void master_count_step(const struct master_objective *objective, const char *kind, int64_t item,
                       const double *u);
