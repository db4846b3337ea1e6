/* Small loops over dense vectors. Those that summarize let a NaN through to the result. */
#pragma once

#include "core/tolerances.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The larger of two numbers; NaN if either is, unlike fmax. */
static inline double worst(double a, double b) {
    return a >= b || isnan(a) ? a : b;
}

static inline void vector_copy(int64_t n, const double *from, double *to) {
    if (n > 0)
        memmove(to, from, (size_t)n * sizeof *to);
}

static inline void vector_fill(int64_t n, double value, double *x) {
    for (int64_t j = 0; j < n; j++)
        x[j] = value;
}

static inline void vector_scale(int64_t n, double factor, double *x) {
    for (int64_t j = 0; j < n; j++)
        x[j] *= factor;
}

/* result = x + step * direction */
static inline void vector_step(int64_t n, const double *x, double step, const double *direction,
                               double *result) {
    for (int64_t j = 0; j < n; j++)
        result[j] = x[j] + step * direction[j];
}

/* result = from + fraction * (to - from) */
static inline void vector_between(int64_t n, const double *from, const double *to, double fraction,
                                  double *result) {
    for (int64_t j = 0; j < n; j++)
        result[j] = from[j] + fraction * (to[j] - from[j]);
}

static inline double vector_dot(int64_t n, const double *x, const double *y) {
    double sum = 0;
    for (int64_t j = 0; j < n; j++)
        sum += x[j] * y[j];
    return sum;
}

/* |x|.|y|, the size against which the rounding of x.y is measured. */
static inline double vector_dot_magnitude(int64_t n, const double *x, const double *y) {
    double sum = 0;
    for (int64_t j = 0; j < n; j++)
        sum += fabs(x[j] * y[j]);
    return sum;
}

static inline double vector_largest(int64_t n, const double *x) {
    double largest = 0;
    for (int64_t j = 0; j < n; j++)
        largest = worst(largest, fabs(x[j]));
    return largest;
}

static inline bool vector_is_finite(int64_t n, const double *x) {
    return isfinite(vector_largest(n, x));
}

/* The Euclidean norm, safe from overflow and underflow. */
static inline double vector_norm(int64_t n, const double *x) {
    double sum = vector_dot(n, x, x);
    if (sum > SMALLEST_SQUARE && sum < 1 / SMALLEST_SQUARE)
        return sqrt(sum);
    double largest = vector_largest(n, x);
    if (!(largest > 0) || isinf(largest))
        return largest;
    sum = 0;
    for (int64_t j = 0; j < n; j++)
        sum += (x[j] / largest) * (x[j] / largest);
    return largest * sqrt(sum);
}

/* Returns the norm that x had; a zero vector stays as it is. */
static inline double vector_normalize(int64_t n, double *x) {
    double norm = vector_norm(n, x);
    if (norm > 0)
        for (int64_t j = 0; j < n; j++)
            x[j] /= norm;
    return norm;
}

/* Zeroes the entries below `fraction` of the largest. */
static inline void vector_drop_noise(int64_t n, double fraction, double *x) {
    double noise = fraction * vector_largest(n, x);
    for (int64_t j = 0; j < n; j++)
        if (fabs(x[j]) < noise)
            x[j] = 0;
}
