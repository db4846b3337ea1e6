/* A small simplex tableau, of the few rows that a vertex violates most. Pivots among them touch
 * only this tableau, which stays in the cache, and choose by the exact steepest edge. The vertex's
 * inverse then catches up with all of them in one matrix product. */
#pragma once

#include "engines/active_set/pricing.h"

/* n rows of a program that meet in a point, each at its lower limit. The point is its step. */
struct vertex {
    struct qp *qp;
    int64_t n;
    int64_t *members;
    double *edges; /* row k leaves member k at rate 1, and stays on the others */
    double *multipliers;
};

struct dense_tableau {
    struct vertex *vertex;
    int64_t count, capacity;
    int64_t *items;
    double *rows; /* each item's normal, as a combination of the present members' */
    double *violations;
    /* For a row whose item was a member when the tableau was filled, its position then; else -1. */
    int64_t *former_positions;
    bool *has_changed; /* by position */
    double least_violation;
    double *work, *pivot_row, *pivot_column;
};

success dense_tableau_create(struct dense_tableau *tableau, struct vertex *vertex,
                             struct arena *arena);

/* Takes the most violated rows; false if there are none. */
bool dense_tableau_fill(struct dense_tableau *tableau);

/* The row to bring in next; -1 if none is still violated enough to be worth it. */
int64_t dense_tableau_choose(const struct dense_tableau *tableau);

/* Brings in a row, and updates the vertex's members and multipliers. False, with nothing changed,
 * if the pivot is degenerate or unstable. */
bool dense_tableau_pivot(struct dense_tableau *tableau, int64_t row);

/* The step to where the pivots have led. `step` may be the program's own only just before
 * dense_tableau_update_edges. */
void dense_tableau_find_step(const struct dense_tableau *tableau, double *step);

/* Brings the vertex's edges up to date, which uses the tableau up. */
void dense_tableau_update_edges(struct dense_tableau *tableau);
