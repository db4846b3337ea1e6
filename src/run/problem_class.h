/* What kind of problem this is: enough for a method to accept it, and for `auto` to choose. */
#pragma once

#include "core/options.h"
#include "distributed/validation.h"
#include "model/objective.h"

struct problem_class {
    const struct problem *problem;
    const struct options *options;
    int degree;       /* of the objective: 1, 2 or DEGREE_OTHER */
    bool convex;      /* the objective is proved so */
    int64_t integers; /* 0 under --relax */
    int64_t equality_rows;
    int64_t stored_entries; /* of A, on all ranks; a dense row counts in full */
    int64_t quadratic_entries;
};

/* Collective. Fills in the class, whose problem and options are set. Rank 0 also gets the expanded
 * objective, which the caller frees, also after a failure. */
success problem_class_find(struct problem_class *problem_class, const struct comm *comm,
                           const struct limit_counts *limits, struct objective *objective);

/* What a method may need of a problem, as bits. */
enum { LINEAR_ROWS = 1, LINEAR_OBJECTIVE = 2, CONTINUOUS = 4, CONVEX_QUADRATIC = 8 };

/* Each fails, in the name of the method, if the problem is not as needed. */
success require_class(const struct problem_class *given, int needs, const char *method,
                      struct error *error);
success require_columns(const struct problem_class *problem_class, int64_t most, const char *method,
                        struct error *error);
