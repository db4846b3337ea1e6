/* The functions that are minimized over a list, in its scaled variables. */
#pragma once

#include "engines/descent/function.h"
#include "tall/shortlist.h"

struct goal {
    struct function function;
    struct run *run;
    const struct list *list;
    double *x; /* room for a point in the user's units */
};

/* The run's objective or, on a list with a margin, that margin. The goal must not move. */
bool goal_create(struct goal *goal, struct run *run, const struct list *list, struct pool *pool);

static inline double goal_evaluate(const struct goal *goal, const double *u, double *gradient) {
    return goal->function.evaluate(goal->function.context, u, gradient);
}

/* Counts a step that ended at u, on an item of the list or, with -1, on none. */
void goal_count_step(const struct goal *goal, const char *kind, int64_t item, const double *u);
