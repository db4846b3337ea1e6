/* The one matrix of an iteration. With A the working sides' normals, S their slacks and Z their
 * weights, the systems are those of Jian, Pan, Tang and Li (1.6):
 *
 *     H d + A multipliers = -gradient
 *     Z A'd - S multipliers = -pushes
 *
 * The multipliers are eliminated, which leaves H + A Z/S A'. Only that must be positive definite.
 */
#pragma once

#include "engines/descent/definite.h"
#include "methods/textbook/subfeasible/sides.h"

struct direction_system {
    struct sides *sides;
    struct definite matrix;
    bool *held; /* fixed variables, and the level once no side is violated */
    double *work;
};

success system_create(struct direction_system *system, struct sides *sides, struct arena *arena);

/* Chooses the working set: the sides that a relative change of `radius` in x could reach, and those
 * whose weight exceeds their slack. One that joins gets the weight that makes weight * slack
 * `product`, up to `heaviest`. */
void system_choose_sides(struct direction_system *system, double radius, double product,
                         double heaviest);

/* H is the n x n Hessian, shifted by at least `damping`. False if the matrix is not finite. */
bool system_factor(struct direction_system *system, const double *hessian, double damping);

/* A NULL gradient is zero. `pushes` has an entry for each side; NULL gives each the least push that
 * keeps it clear of rounding. */
void system_solve(const struct direction_system *system, const double *gradient,
                  const double *pushes, double *direction);

/* Sets the working sides' multipliers, for a solution in which all but the pinched had `push` on
 * top of the least.
 */
void system_find_multipliers(struct direction_system *system, const double *direction, double push);

/* The largest relative change in x that a direction makes. */
double system_length(const struct direction_system *system, const double *direction);
