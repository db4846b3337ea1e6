#include "engines/descent/newton.h"

#include "core/vector.h"
#include "linalg/dense.h"

static bool solve_definite(int64_t n, double *factor, const double *gradient, double *step) {
    if (!dense_cholesky(n, factor))
        return false;
    for (int64_t j = 0; j < n; j++) {
        if (!(factor[j * n + j] * factor[j * n + j] > SAFE_PIVOT))
            return false;
        step[j] = -gradient[j];
    }
    dense_cholesky_solve(n, factor, step);
    return true;
}

success newton_directions(int64_t n, double *hessian, const double *gradient, double *work,
                          struct newton *newton, struct error *error) {
    newton->curvature = CURVATURE_POSITIVE;
    vector_copy(n * n, hessian, work);
    if (solve_definite(n, work, gradient, newton->step))
        return OK;

    double *eigenvalues = work;
    TRY(dense_eigen(n, hessian, eigenvalues, error));
    vector_fill(n, 0, newton->step);
    vector_fill(n, 0, newton->escape);
    for (int64_t k = 0; k < n; k++) {
        const double *eigenvector = hessian + k * n;
        double slope = vector_dot(n, eigenvector, gradient);
        if (eigenvalues[k] > SUM_ROUNDING) {
            vector_step(n, newton->step, -slope / eigenvalues[k], eigenvector, newton->step);
        } else {
            vector_step(n, newton->escape, -slope, eigenvector, newton->escape);
            newton->curvature = CURVATURE_FLAT;
        }
    }
    if (eigenvalues[0] < NEGATIVE_EIGENVALUE) {
        vector_copy(n, hessian, newton->escape);
        vector_scale(n, vector_dot(n, hessian, gradient) > 0 ? -1 : 1, newton->escape);
        newton->curvature = CURVATURE_NEGATIVE;
    }
    return OK;
}
