/* Notices a local solve that goes on stepping and gets nowhere. */
#pragma once

#include "methods/nonlinear/local.h"

struct stall_test {
    int patience, idle;
    double residual, value; /* the least so far, and the value at the last progress */
    int64_t steps;
};

static inline struct stall_test stall_test_start(int patience) {
    return (struct stall_test){.patience = patience, .residual = INFINITY};
}

/* Call it after each step. After `patience` steps in which neither the residual has fallen nor the
 * value has moved, or a great many in all, the ending is LOCAL_STALLED. */
void stall_test_check(struct stall_test *stall, struct local *local);
