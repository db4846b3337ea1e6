#include "methods/nonlinear/stall_test.h"

enum { MOST_PATIENCES = 100, STEPS_PER_COLUMN = 10 };

static const double falling = 0.9;

void stall_test_check(struct stall_test *stall, struct local *local) {
    if (local->ending != LOCAL_UNFINISHED)
        return;
    double residual = residuals_largest(local->nlp, local->point), value = local->point->value;
    stall->idle++;
    if (residual < falling * stall->residual ||
        fabs(value - stall->value) >
            STILL_MOVING * (fabs(value) + SMALL_VALUE * local->nlp->objective_scale)) {
        stall->residual = fmin(stall->residual, residual);
        stall->value = value;
        stall->idle = 0;
    }
    if (stall->idle > stall->patience ||
        ++stall->steps > MOST_PATIENCES * stall->patience + STEPS_PER_COLUMN * local->nlp->n)
        local->ending = LOCAL_STALLED;
}
