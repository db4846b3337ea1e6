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

/* Steepest descent and the conjugate gradients (Iqbal, 7.3.1 and 7.3.2). */
extern const struct direction steepest_direction, fletcher_reeves_direction,
    polak_ribiere_direction, hestenes_stiefel_direction;

/* Directions from an inverse Hessian that is learnt from the steps (Iqbal, 7.3.4). */
extern const struct direction bfgs_direction, dfp_direction, sr1_direction;

/* Directions from the exact Hessian (Iqbal, 7.3.3 and 7.3.5). */
extern const struct direction newton_direction, trust_region_direction;

/* Conjugate gradients on a conic model of the function, or of its arcsine (Al-Haj Saeed and Ahmed,
 * 2008). docs/explanation/descent.md derives the formulas. */
extern const struct direction conic_direction, nonconic_direction;

/* "auto", then the directions; NULL past the last. */
const char *direction_name(int64_t index);

const struct direction *direction_named(const char *name);
