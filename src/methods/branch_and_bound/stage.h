/* The program that a search works on between two restarts: the MIP, reduced within the frontier's
 * bounds, with its relaxation and the bounds of the node at hand. */
#pragma once

#include "methods/branch_and_bound/frontier.h"
#include "methods/integer/lattice.h"

/* A branch that is in force, and the length of the domain's trail before it. */
struct turn {
    struct bound branch;
    int64_t length;
};

struct stage {
    struct arena arena;
    struct frontier *frontier;
    struct incumbent *incumbent;
    struct run *run;
    struct presolve presolve;
    const struct program *program;
    struct domain domain;
    struct relaxation relaxation;
    struct lattice lattice;
    int32_t *integers;
    int64_t integer_count, fixed_count; /* the second counts those fixed for the whole search */
    struct turn *turns;
    int64_t depth, turn_capacity;
    double *x; /* the last optimum of the relaxation */
    double root_objective, *root_x, *root_costs;
};

/* The rest is not filled in if `presolve.is_empty`. The caller frees the stage, also after a
 * failure. */
success stage_create(struct stage *stage, struct frontier *frontier);
void stage_free(struct stage *stage);

static inline double stage_cutoff(const struct stage *stage) {
    return lattice_cutoff(stage->lattice, stage->incumbent->value);
}

/* Solves the relaxation within the domain, and copies an optimum to `x`. */
success stage_solve(struct stage *stage, enum scrutiny scrutiny, int64_t step_limit);

/* What the last solve proved. */
double stage_bound(const struct stage *stage);

bool stage_is_integral(const struct stage *stage);
success stage_offer(struct stage *stage, const double *x, bool *is_settled);

/* Makes the domain that of a node, or that of the root for NULL. It may then be empty. */
success stage_enter(struct stage *stage, const struct tree_node *node);

/* Tightens the domain where a move would cost more than the cutoff allows. */
void stage_fix_by_reduced_costs(struct stage *stage);

/* At the root: remembers its optimum, which fixes more variables as the incumbent improves. */
void stage_remember_root(struct stage *stage);

/* At the root: applies that, and passes the domain on to the frontier. */
void stage_settle_root(struct stage *stage);

/* Whether so many variables are fixed for good that a restart would pay. */
bool stage_is_outgrown(const struct stage *stage);

/* Passes the added rows on to the frontier. */
success stage_record_cuts(struct stage *stage);

/* The basis, for the caller to free; NULL if memory is short, which only costs steps. */
uint8_t *stage_copy_basis(const struct stage *stage, int64_t *size);

/* Rows that were added since the copy become basic. None may have been dropped. */
void stage_restore_basis(struct stage *stage, const uint8_t *basis, int64_t size);

/* Goes back to the basis of slacks. */
void stage_forget_basis(struct stage *stage);
