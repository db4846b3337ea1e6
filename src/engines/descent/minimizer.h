/* Minimizes a function within bounds, by one direction and one line search. The caller takes the
 * steps one at a time, and decides when the gradient is small enough. */
#pragma once

#include "engines/descent/direction/direction.h"
#include "engines/descent/line_search/search.h"

struct minimizer_setup {
    const struct function *function;
    const double *lower, *upper;
    const char *direction, *line_search;
    /* May be NULL. Stores a positive definite n x n guess at the Hessian, from the function's
     * context, for the directions that use no Hessian. It is renewed at each restart. */
    void (*preconditioner)(void *context, const double *x, double *matrix);
};

struct minimizer {
    struct minimizer_setup setup;
    const struct direction *direction;
    search_function *search;
    void *memory; /* the direction's */
    struct situation situation;
    struct heading heading;
    struct definite matrix;
    bool *held;
    double *gradient;     /* at situation.now, held variables included */
    struct iterate trial; /* room for the line search */
    double latest_fall;   /* what the slope promised for the last step */
    int doubt;            /* how far the values have proved rough */

    /* The records, and the steps since either was broken. */
    double least_value, least_gradient;
    int64_t idle_steps;
};

success minimizer_create(struct minimizer *minimizer, const struct minimizer_setup *setup,
                         struct arena *arena);

/* Starts at x, which is within the bounds; also after the function has changed. False if the
 * function is not defined there. */
bool minimizer_start(struct minimizer *minimizer, const double *x);

/* Moves situation.now downhill. False if rounding leaves no more to gain. */
bool minimizer_step(struct minimizer *minimizer);

/* At a stationary point that is no minimum, moves down along a direction of negative curvature.
 *
 */
success minimizer_leave_saddle(struct minimizer *minimizer, bool *has_moved, struct error *error);
