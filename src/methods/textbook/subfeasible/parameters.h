/* The numbers that steer an iteration, and how each step revises them. */
#pragma once

#include "methods/textbook/subfeasible/arc.h"

struct step_parameters {
    double radius;   /* of the working set */
    double push;     /* the product of slack and multiplier that the step aimed at */
    double heaviest; /* the most weight that a side may join with */
    double damping;  /* of the Hessian */
};

/* For a new goal whose gradient is this large. Also resets the price and the working set. */
struct step_parameters parameters_start(struct sides *sides, double steepness);

/* The radius and the damping, after a search along a direction with this slope. */
void parameters_follow_search(struct step_parameters *parameters, const struct arc *arc,
                              double slope);

/* The weights and the price, after the point has moved by this share of the direction. */
void parameters_revise_sides(const struct step_parameters *parameters, struct sides *sides,
                             double step);
