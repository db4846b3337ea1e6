/* The bounded revised simplex method, as an engine that other methods drive. It solves
 *
 *     minimize offset + cost'x  subject to  A x = r,  with limits on x and on r,
 *
 * and keeps its basis and factors from one solve to the next. Variable j < columns is x[j];
 * variable columns + i is r[i], the activity of row i, whose bounds are the row's limits. Every
 * number that goes in or out is unscaled. A function that returns false has set the error that the
 * engine was created with, after which the engine can only be freed. */
#pragma once

#include "model/program.h"

struct simplex;

enum simplex_status {
    SIMPLEX_OPTIMAL,
    SIMPLEX_INFEASIBLE,
    SIMPLEX_UNBOUNDED,
    SIMPLEX_CUT_OFF,     /* the optimum, if there is one, is not below the cutoff */
    SIMPLEX_STEP_LIMIT,  /* of this solve */
    SIMPLEX_INTERRUPTED, /* by may_step */
    SIMPLEX_FAILED       /* rounding errors left no conclusion */
};

/* Where a variable stands. A basis is one such byte for each of the columns + rows variables. */
enum basis_status { BASIC, NONBASIC_LOWER, NONBASIC_UPPER, NONBASIC_FREE /* if free */ };

struct pivot {
    const char *kind;          /* "dual", "primal", "flip", or "phase-1" */
    int64_t entering, leaving; /* variables; the same one for a flip */
    bool leaves_at_upper;
};

/* All zeros ask for a plain solve to the end. */
struct simplex_request {
    int64_t step_limit; /* 0 for none */
    bool has_cutoff;
    double cutoff;
    /* Refactors, refines and goes on until the conclusion holds to well within this tolerance on
     * the unscaled problem, as the verifier measures it, with exact signs. With 0 the conclusion
     * holds to about 1e-7 on the scaled problem, which is much cheaper after a few pivots. */
    double tolerance;
    bool prefers_primal; /* both phases by the primal method, even where the dual one would suit */
    bool (*may_step)(void *user);                           /* asked before each step; or NULL */
    void (*stepped)(void *user, const struct pivot *pivot); /* told after each step; or NULL */
    void *user;
};

struct simplex_outcome {
    enum simplex_status status;
    int64_t steps;
    double objective; /* at the current point, with the offset */
    /* The dual objective, a lower limit on the optimum to the dual tolerance: `objective` if
     * optimal, infinity if infeasible, minus infinity if the basis is not dual feasible. */
    double bound;
    bool is_feasible; /* the current point */
};

/* Copies the linear part of the program. NULL on failure. */
struct simplex *simplex_create(const struct program *program, struct error *error);
void simplex_free(struct simplex *engine); /* takes NULL */

int64_t simplex_rows(const struct simplex *engine);
int64_t simplex_columns(const struct simplex *engine);

/* Changes in constant time, which keep the basis and its factors. Bounds may cross. */
void simplex_set_bounds(struct simplex *engine, int64_t variable, double lower, double upper);
void simplex_set_cost(struct simplex *engine, int64_t column, double cost);
double simplex_lower(const struct simplex *engine, int64_t variable);
double simplex_upper(const struct simplex *engine, int64_t variable);

/* A as it now is, with the appended rows. Valid until rows are appended or removed. */
const struct sparse *simplex_matrix(const struct simplex *engine);

/* Each of these two takes time in proportion to all of A, so change many rows in one call. New rows
 * come last and are basic. Removal keeps the order of the other rows, and keeps the basis if the
 * removed rows are basic; else the basis is repaired. `removed` has one entry for each row. */
success simplex_append_rows(struct simplex *engine, const struct sparse *rows, const double *lower,
                            const double *upper);
success simplex_remove_rows(struct simplex *engine, const bool *removed);

/* Goes on from the current basis, by the dual or the primal method as that suits. */
success simplex_solve(struct simplex *engine, const struct simplex_request *request,
                      struct simplex_outcome *outcome);

/* The basis, valid until the engine next changes. Any bytes may be set: a basis that is singular,
 * of the wrong size or at a missing bound is repaired. Setting one costs a factorization at the
 * next solve, unless the same variables are basic. */
const uint8_t *simplex_basis(const struct simplex *engine);
void simplex_set_basis(struct simplex *engine, const uint8_t *statuses);

/* Sets a basis from a point, which need not be feasible or a vertex, and optionally from the rows'
 * multipliers there (or NULL). From a nearly optimal pair the next solve is a crossover. */
success simplex_start_at(struct simplex *engine, const double *x, const double *y);

/* For strong branching: remembers the bounds, the basis, its factors and the solution, and goes
 * back to them any number of times, by copying alone. Changing costs or rows voids the mark. */
success simplex_mark(struct simplex *engine);
success simplex_return_to_mark(struct simplex *engine);

/* After a solve, or within `stepped`: columns + rows numbers, valid until the engine next changes.
 * The values are x, then the activities. The multipliers are the reduced costs z, then y, with
 * cost = A'y + z; they are zero for a basic variable and positive on a lower limit. */
const double *simplex_values(struct simplex *engine);
const double *simplex_multipliers(struct simplex *engine);

/* After SIMPLEX_INFEASIBLE, z then y with A'y + z = 0, whose pressed limits add up to more than
 * zero (all zeros if bounds cross). After SIMPLEX_UNBOUNDED, a ray and then A times it. */
const double *simplex_certificate(struct simplex *engine);

/* After a solve: the row of the tableau for a basic variable, as columns + rows numbers t such that
 * t'(x, r) = 0 wherever A x = r. It is 1 for that variable and 0 for the other basic ones. */
void simplex_tableau_row(struct simplex *engine, int64_t basic, double *row);

/* How far a number may fall and rise; neither is negative. */
struct ranging {
    double fall, rise;
};

/* At an optimum: how far a cost may move while the basis stays dual feasible, and how far a
 * nonbasic variable may, with its bound, while the basic ones stay within theirs. */
struct ranging simplex_cost_ranging(struct simplex *engine, int64_t column);
struct ranging simplex_value_ranging(struct simplex *engine, int64_t nonbasic);

/* After a solve: how all columns + rows variables move as a nonbasic one rises by 1. */
void simplex_tableau_column(struct simplex *engine, int64_t nonbasic, double *column);
