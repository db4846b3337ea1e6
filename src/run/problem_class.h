/* What kind of problem this is: enough for a method to accept it, and for `auto` to choose. */
#pragma once

#include "core/options.h"
#include "distributed/validation.h"
#include "model/objective.h"

struct traits {
    const struct problem *problem;
    const struct options *options;
    int degree;       /* of the objective: 1, 2 or DEGREE_OTHER */
    bool convex;      /* the objective is proved so */
    int64_t integers; /* 0 under --relax */
    int64_t equality_rows;
    int64_t stored_entries; /* of A, on all ranks; a dense row counts in full */
    int64_t quadratic_entries;
};

/* Collective. Fills in the traits, whose problem and options are set. Rank 0 also gets the expanded
 * objective, which the caller frees, also after a failure. */
bool traits_measure(struct traits *traits, const struct team *team,
                    const struct limit_survey *limits, struct objective *objective);

/* Each fails, in the name of the method, if the problem lacks that property. */
bool traits_need_linear_rows(const struct traits *traits, const char *method, struct error *error);
bool traits_need_continuous(const struct traits *traits, const char *method, struct error *error);
bool traits_need_linear_objective(const struct traits *traits, const char *method,
                                  struct error *error);
bool traits_need_convex_quadratic(const struct traits *traits, const char *method,
                                  struct error *error);
bool traits_need_columns(const struct traits *traits, int64_t most, const char *method,
                         struct error *error);
