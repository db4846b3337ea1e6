/* The path of a method, as a picture shows it: two numbers a step, and of a long path only the
 * first steps and a sample of the rest. */
#pragma once

#include "model/polygon.h"
#include "run/run.h"

enum { MOST_FOOTPRINTS = 512 };

struct footprint {
    double at[AXIS_COUNT];
    int64_t leg; /* a method that starts again elsewhere begins a new one */
};

struct trail {
    const int64_t *columns; /* on the axes; where the second is -1, the objective takes its place */
    int64_t count, steps, leg;
    int halvings;
    struct footprint footprints[MOST_FOOTPRINTS];
};

/* `user` is the trail. */
void trail_follow(void *user, const struct step *step);
