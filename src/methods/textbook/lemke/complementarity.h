/* The linear complementarity problem  w = M z + q,  w >= 0,  z >= 0,  w'z = 0,  given directly or
 * as the optimality conditions of a convex program. */
#pragma once

#include "model/program.h"

/* What an unknown z stands for. */
struct unknown {
    enum { MOVES_VARIABLE, PRESSES_ROW, PRESSES_BOUND } role;
    int64_t index;
    double sign;  /* the direction of the move; 1 on a lower limit and -1 on an upper one */
    double scale; /* z, as it is solved for, times this is in the program's units */
};

struct complementarity {
    struct arena arena;
    int64_t size;
    struct sparse columns; /* of M, scaled */
    double *q;
    struct unknown *unknowns;
    double *origin; /* the x at which no variable has moved */
    double weight;  /* by which the objective was multiplied */
};

/* How many unknowns a program's conditions have. */
int64_t complementarity_size(const struct program *program);

/* With `is_direct`, M is the program's matrix and -q its lower limits. The caller frees the result,
 * also after a failure. */
success complementarity_create(struct complementarity *problem, const struct program *program,
                               bool is_direct, struct error *error);

/* Adds the moves that z stands for to x. */
void complementarity_move(const struct complementarity *problem, const double *z, double *x);

/* The program's optimum from a solution z. `y` must be zero. */
void complementarity_optimum(const struct complementarity *problem, const struct program *program,
                             const double *z, double *x, double *y, double *reduced_costs);
