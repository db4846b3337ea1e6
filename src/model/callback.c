#include "model/callback.h"

#include "core/vector.h"

enum { DIFFERENCE_ATTEMPTS = 8 };

double callback_evaluate(const struct callback *callback, int64_t n, const double *x,
                         double *gradient) {
    double value = NAN;
    vector_fill(n, 0, gradient);
    bool defined = callback->value(callback->user, x, &value, gradient) == 0 && isfinite(value) &&
                   vector_is_finite(n, gradient);
    return defined ? value : NAN;
}

/* Tries shorter steps to either side until the callback is defined; failing that, the row is 0.
 * `work` begins with the gradient at x. Returns the number of evaluations. */
static int64_t difference_row(const struct callback *callback, int64_t n, const double *x,
                              int64_t j, double *row, double *work) {
    double *here = work, *there = here + n, *moved = there + n;
    double step =
        DIFFERENCE_STEP *
        (x[j] != 0 ? fmax(fabs(x[j]), fmin(DIFFERENCE_FLOOR, DIFFERENCE_REACH * fabs(x[j]))) : 1);
    vector_copy(n, x, moved);
    for (int attempt = 1; attempt <= DIFFERENCE_ATTEMPTS; attempt++) {
        moved[j] = x[j] + step;
        if (!isnan(callback_evaluate(callback, n, moved, there))) {
            for (int64_t k = 0; k < n; k++)
                row[k] = (there[k] - here[k]) / (moved[j] - x[j]);
            return attempt;
        }
        step *= -0.1;
    }
    return DIFFERENCE_ATTEMPTS;
}

/* Returns the number of evaluations. */
static int64_t difference_hessian(const struct callback *callback, int64_t n, const double *x,
                                  double *hessian, double *work) {
    int64_t evaluations = 1;
    vector_fill(n * n, 0, hessian);
    if (!isnan(callback_evaluate(callback, n, x, work)))
        for (int64_t j = 0; j < n; j++)
            evaluations += difference_row(callback, n, x, j, hessian + j * n, work);
    return evaluations;
}

int64_t callback_hessian(const struct callback *callback, int64_t n, const double *x,
                         double *hessian, double *work) {
    vector_fill(n * n, 0, hessian);
    bool is_given = callback->hessian && callback->hessian(callback->user, x, hessian) == 0;
    int64_t evaluations = is_given ? 0 : difference_hessian(callback, n, x, hessian, work);
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j < i; j++)
            hessian[i * n + j] = hessian[j * n + i] = (hessian[i * n + j] + hessian[j * n + i]) / 2;
    return evaluations;
}
