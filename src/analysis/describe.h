/* What `wedge inspect` and `wedge verify` say of a problem and of a point. Both are collective, and
 * leave the text, as JSON if the options ask for it, on every rank. */
#pragma once

#include "run/context.h"
#include "run/problem_class.h"

struct solution;

/* `first_method` names what a solve would try first. */
success inspect_problem(wedge_context *context, const struct problem *problem,
                        const char *(*first_method)(const struct problem_class *),
                        struct text *text);

success classify_point(wedge_context *context, const struct problem *problem,
                       const struct solution *solution, struct text *text);
