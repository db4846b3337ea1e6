/* The verifier. It works on the original data, and alone decides whether a claim stands. It uses no
 * code of any method: only the rows, the model and linear algebra. Every test is written so that a
 * NaN fails it. */
#pragma once

#include "core/options.h"
#include "distributed/validation.h"
#include "model/solution.h"

struct verdict {
    bool holds;
    char flaw[REASON_SIZE / 2];    /* what does not hold */
    char warning[REASON_SIZE / 2]; /* what the user should know all the same; or empty */
};

/* Collective. Measures the solution, which every rank must have, and sets its objective, residuals,
 * scope and `feasible`. A claim that does not hold is no error. */
success verify(const struct comm *comm, const struct problem *problem,
               const struct options *options, const struct limit_counts *limits,
               struct solution *solution, struct verdict *verdict);

/* Whether the problem has integer variables that "relax" does not lift. */
bool counts_integers(const struct problem *problem, const struct options *options);

/* The first variable whose lower bound is above its upper, or -1. */
int64_t first_crossed_bound(const struct problem *problem);

/* Fails unless the solution has the problem's sizes. */
success check_comparable(const struct problem *problem, const struct summary *summary,
                         struct error *error);

/* The part of the solution's conclusion that only a new search could check; NULL if none. */
const char *unchecked_part(const struct problem *problem, const struct options *options,
                           const struct limit_counts *limits, const struct solution *solution);
