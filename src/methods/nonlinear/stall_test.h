/* Notices a local solve that goes on stepping and gets nowhere. */
#pragma once

#include "methods/nonlinear/local.h"

struct headway {
    int patience, idle;
    double residual, value; /* the least so far, and the value when headway was last made */
    int64_t steps;
};

static inline struct headway headway_start(int patience) {
    return (struct headway){.patience = patience, .residual = INFINITY};
}

/* Call it after each step. After `patience` steps in which neither the residual has fallen nor the
 * value has moved, or a great many in all, the ending is LOCAL_STALLED. */
void headway_check(struct headway *headway, struct local *local);
