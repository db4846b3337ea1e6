/* A plain function of n variables, to be minimized. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct function {
    int64_t n;
    int degree;  /* 1 for linear, 2 for quadratic, more for any other */
    bool convex; /* proved so */
    void *context;
    /* Returns the value and stores the gradient; NaN where the function is not defined. */
    double (*evaluate)(void *context, const double *x, double *gradient);
    /* Stores n x n finite numbers. Not called on a linear function. */
    void (*hessian)(void *context, const double *x, double *hessian);
};
