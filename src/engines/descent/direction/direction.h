/* What a search direction is told, and what it answers. */
#pragma once

#include "engines/descent/definite.h"
#include "engines/descent/function.h"

struct iterate {
    double *x, *gradient; /* the gradient is zero on held variables */
    double value;
};

struct situation {
    const struct function *function;
    struct iterate now, before;
    const bool *held; /* the variables that must not move */
    /* The steps since the last restart. At 0 a direction forgets what it has learnt; otherwise the
     * last step followed its advice from `before` to `now`, and the same variables were held. */
    int64_t age;
    double noise;            /* a change in the value below this is rounding */
    struct definite *matrix; /* the Hessian now, or the factored preconditioner, or NULL */
};

struct heading {
    double *direction; /* the last one, until it is replaced */
    double first;      /* the step to try first; 0 if the direction has no natural length */
    double limit;      /* the longest step */
};

struct direction {
    const char *name;
    /* What it keeps between steps; NULL if the arena fails. */
    void *(*create)(int64_t n, struct arena *arena);
    /* False if it has no advice and must be restarted. */
    bool (*choose)(void *memory, const struct situation *situation, struct heading *heading);
    bool uses_hessian;
    int64_t period;          /* it is restarted after this many steps a variable */
    const char *line_search; /* the one that suits it best */
    double flatness;         /* for Wolfe's condition */
};

/* result = the preconditioner's inverse times the gradient; a copy if there is none. */
void situation_precondition(const struct situation *situation, const double *gradient,
                            double *result);
