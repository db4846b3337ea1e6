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

struct engine;

enum engine_status {
    ENGINE_OPTIMAL,
    ENGINE_INFEASIBLE,
    ENGINE_UNBOUNDED,
    ENGINE_CUT_OFF,     /* the optimum, if there is one, is not below the cutoff */
    ENGINE_STEP_LIMIT,  /* of this solve */
    ENGINE_INTERRUPTED, /* by may_step */
    ENGINE_FAILED       /* rounding errors left no conclusion */
};

/* Where a variable stands. A basis is one such byte for each of the columns + rows variables. */
enum standing { STANDS_BASIC, STANDS_AT_LOWER, STANDS_AT_UPPER, STANDS_AT_ZERO /* if free */ };

struct pivot {
    const char *kind;          /* "dual", "primal", "flip", or "phase-1" */
    int64_t entering, leaving; /* variables; the same one for a flip */
    bool leaves_at_upper;
};

/* All zeros ask for a plain solve to the end. */
struct engine_request {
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

struct engine_outcome {
    enum engine_status status;
    int64_t steps;
    double objective; /* at the current point, with the offset */
    /* The dual objective, a lower limit on the optimum to the dual tolerance: `objective` if
     * optimal, infinity if infeasible, minus infinity if the basis is not dual feasible. */
    double bound;
    bool is_feasible; /* the current point */
};

/* Copies the linear part of the program. NULL on failure. */
struct engine *engine_create(const struct program *program, struct error *error);
void engine_free(struct engine *engine); /* takes NULL */

int64_t engine_rows(const struct engine *engine);
int64_t engine_columns(const struct engine *engine);

/* Changes in constant time, which keep the basis and its factors. Bounds may cross. */
void engine_set_bounds(struct engine *engine, int64_t variable, double lower, double upper);
void engine_set_cost(struct engine *engine, int64_t column, double cost);
double engine_lower(const struct engine *engine, int64_t variable);
double engine_upper(const struct engine *engine, int64_t variable);

/* A as it now is, with the appended rows. Valid until rows are appended or removed. */
const struct sparse *engine_matrix(const struct engine *engine);

/* Each of these two takes time in proportion to all of A, so change many rows in one call. New rows
 * come last and are basic. Removal keeps the order of the other rows, and keeps the basis if the
 * removed rows are basic; else the basis is repaired. `removed` has one entry for each row. */
bool engine_append_rows(struct engine *engine, const struct sparse *rows, const double *lower,
                        const double *upper);
bool engine_remove_rows(struct engine *engine, const bool *removed);

/* Goes on from the current basis, by the dual or the primal method as that suits. */
bool engine_solve(struct engine *engine, const struct engine_request *request,
                  struct engine_outcome *outcome);

/* The basis, valid until the engine next changes. Any bytes may be set: a basis that is singular,
 * of the wrong size or at a missing bound is repaired. Setting one costs a factorization at the
 * next solve, unless the same variables are basic. */
const uint8_t *engine_basis(const struct engine *engine);
void engine_set_basis(struct engine *engine, const uint8_t *standings);

/* Sets a basis from a point, which need not be feasible or a vertex, and optionally from the rows'
 * multipliers there (or NULL). From a nearly optimal pair the next solve is a crossover. */
bool engine_start_at(struct engine *engine, const double *x, const double *y);

/* For strong branching: remembers the bounds, the basis, its factors and the solution, and goes
 * back to them any number of times, by copying alone. Changing costs or rows voids the mark. */
bool engine_mark(struct engine *engine);
bool engine_return_to_mark(struct engine *engine);

/* After a solve, or within `stepped`: columns + rows numbers, valid until the engine next changes.
 * The values are x, then the activities. The multipliers are the reduced costs z, then y, with
 * cost = A'y + z; they are zero for a basic variable and positive on a lower limit. */
const double *engine_values(struct engine *engine);
const double *engine_multipliers(struct engine *engine);

/* After ENGINE_INFEASIBLE, z then y with A'y + z = 0, whose pressed limits add up to more than zero
 * (all zeros if bounds cross). After ENGINE_UNBOUNDED, a ray and then A times it. */
const double *engine_certificate(struct engine *engine);

/* After a solve: the row of the tableau for a basic variable, as columns + rows numbers t such that
 * t'(x, r) = 0 wherever A x = r. It is 1 for that variable and 0 for the other basic ones. */
void engine_tableau_row(struct engine *engine, int64_t basic, double *row);

/* How far a number may fall and rise; neither is negative. */
struct leeway {
    double fall, rise;
};

/* At an optimum: how far a cost may move while the basis stays dual feasible, and how far a
 * nonbasic variable may, with its bound, while the basic ones stay within theirs. */
struct leeway engine_cost_leeway(struct engine *engine, int64_t column);
struct leeway engine_value_leeway(struct engine *engine, int64_t nonbasic);

/* After a solve: how all columns + rows variables move as a nonbasic one rises by 1. */
void engine_tableau_column(struct engine *engine, int64_t nonbasic, double *column);
