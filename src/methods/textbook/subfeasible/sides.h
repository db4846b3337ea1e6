/* The problem as the method sees it: one inequality g(x) <= 0 for each limit of a row or a
 * variable.
 *
 * While some are violated, they are held below a level instead, and the goal is to lower it. The
 * level is variable n, so vectors here have n + 1 entries. After that the goal is the objective.
 * An equality then counts as whichever of its two inequalities the point meets, and its slack has a
 * price. */
#pragma once

#include "methods/nonlinear/scaled_nlp.h"

struct side {
    int64_t index;      /* of the row or the variable */
    double sign, limit; /* g = sign * (value - limit) */
    bool is_bound, is_equality, is_violated, is_working;
    bool is_loosened;  /* its limit has been moved out by a little */
    bool is_pinched;   /* other sides leave it no inside to be pushed to */
    double slack;      /* below zero, or below the level if it is violated */
    double weight;     /* the positive estimate of its multiplier that the matrix uses */
    double multiplier; /* from the latest solution of the system */
};

struct sides {
    const struct scaled_nlp *nlp;
    const struct nlp_point *point;
    struct side *items;
    int64_t count, violated;
    double level, price;
};

/* The inequalities at a point, which the caller goes on to move. */
success sides_create(struct sides *sides, const struct scaled_nlp *nlp,
                     const struct nlp_point *point, struct arena *arena);
void sides_add_equalities(struct sides *sides);

/* Follows a move of the point: finds the slacks, and the sides that are no longer violated. */
void sides_measure(struct sides *sides);

/* Gives a little room, well within the tolerance, to the sides that have none. False if none needs
 * it. */
bool sides_loosen(struct sides *sides);

/* Where the sides leave no interior, the level stops at zero or the weights pass `heaviest`. The
 * tight sides are then pinched, and loosened. */
void sides_open_pinch(struct sides *sides, double heaviest);

/* g at any point. */
double side_value(const struct side *side, const struct nlp_point *point);

/* The size against which the rounding of g is measured. */
double side_size(const struct sides *sides, const struct side *side);

/* The rate at which a direction uses up the slack. */
double side_rate(const struct sides *sides, const struct side *side, const double *direction);
void side_add_normal(const struct sides *sides, const struct side *side, double factor,
                     double *result);

/* At any point: the largest g of the violated sides or, with none, the objective and the price of
 * the equalities' slacks. */
double sides_goal(const struct sides *sides, const struct nlp_point *point);
void sides_goal_gradient(const struct sides *sides, double *gradient);

/* The rows' y, from the working sides' weights or else their multipliers. */
void sides_to_rows(const struct sides *sides, bool by_weights, double *y);
