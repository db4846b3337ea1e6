/* The numbers that steer an iteration, and how each step revises them. */
#pragma once

#include "methods/textbook/subfeasible/arc.h"

struct pace {
    double radius;   /* of the working set */
    double push;     /* the product of slack and multiplier that the step aimed at */
    double heaviest; /* the most weight that a side may join with */
    double damping;  /* of the Hessian */
};

/* For a new goal whose gradient is this large. Also resets the price and the working set. */
struct pace pace_start(struct sides *sides, double steepness);

/* The radius and the damping, after a search along a direction with this slope. */
void pace_follow_search(struct pace *pace, const struct arc *arc, double slope);

/* The weights and the price, after the point has moved by this share of the direction. */
void pace_revise_sides(const struct pace *pace, struct sides *sides, double step);
