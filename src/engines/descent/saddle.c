#include "engines/descent/saddle.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* Scales the gathered matrix to entries of at most 1, and stores each variable's factor. */
static void equilibrate(struct definite *hessian, double *scales) {
    int64_t count = hessian->count;
    definite_gather(hessian);
    for (int64_t a = 0; a < count; a++) {
        double largest = vector_largest(count, hessian->factor + a * count);
        scales[a] = largest > 0 ? 1 / sqrt(largest) : 1;
    }
    for (int64_t a = 0; a < count; a++)
        for (int64_t b = 0; b < count; b++)
            hessian->factor[a * count + b] *= scales[a] * scales[b];
}

success saddle_direction(struct definite *hessian, double *direction, bool *found,
                         struct error *error) {
    *found = false;
    if (definite_try(hessian, NEGLIGIBLE_SHIFT))
        return OK;
    double *scales = hessian->work, *eigenvalues = direction, longest = 0;
    equilibrate(hessian, scales);
    if (!vector_is_finite(hessian->count * hessian->count, hessian->factor))
        return OK;
    TRY(dense_eigen(hessian->count, hessian->factor, eigenvalues, error));
    *found = eigenvalues[0] < -SOLVE_ROUNDING;
    vector_fill(hessian->n, 0, direction);
    for (int64_t a = 0; a < hessian->count; a++) {
        int64_t j = hessian->free[a];
        direction[j] = scales[a] * hessian->factor[a];
        longest = fmax(longest, fabs(direction[j]) * sqrt(hessian->weights[j]));
    }
    vector_scale(hessian->n, 1 / longest, direction);
    return OK;
}
