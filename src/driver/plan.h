/* Which methods a solve tries, and in what order. */
#pragma once

#include "methods/method.h"

enum { MOST_ATTEMPTS = 6 };

struct plan {
    int64_t count;
    int64_t methods[MOST_ATTEMPTS]; /* as method_name numbers them, so that it can be broadcast */
    bool has_second_opinion; /* the second method may improve on a local optimum of the first */
};

/* The method that the options name or, for "auto", those that suit the problem, best first. Fails,
 * saying why, if none takes it. */
success plan_methods(const struct problem_class *problem_class, struct plan *plan,
                     struct error *error);

/* "none" if no method takes the problem. */
const char *plan_first_method(const struct problem_class *problem_class);

/* Makes the plan go on from the method that wrote a checkpoint. False if the options name another.
 */
bool plan_resume(const struct problem_class *problem_class, const char *method, struct plan *plan);
