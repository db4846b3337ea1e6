#include "methods/nonlinear/stall_test.h"

enum { MOST_PATIENCES = 100, STEPS_PER_COLUMN = 10 };

static const double falling = 0.9, moving = 1e-9, small = 1e-6;

void headway_check(struct headway *headway, struct local *local) {
    if (local->ending != LOCAL_UNFINISHED)
        return;
    double residual = residuals_largest(local->view, local->point), value = local->point->value;
    headway->idle++;
    if (residual < falling * headway->residual ||
        fabs(value - headway->value) >
            moving * (fabs(value) + small * local->view->objective_scale)) {
        headway->residual = fmin(headway->residual, residual);
        headway->value = value;
        headway->idle = 0;
    }
    if (headway->idle > headway->patience ||
        ++headway->steps > MOST_PATIENCES * headway->patience + STEPS_PER_COLUMN * local->view->n)
        local->ending = LOCAL_STALLED;
}
