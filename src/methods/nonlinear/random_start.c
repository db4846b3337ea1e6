#include "methods/nonlinear/random_start.h"

#include "core/random.h"

void random_start(const struct problem *problem, const double *center, double radius, int64_t draw,
                  double *x) {
    struct random random = random_stream(0, (uint64_t)draw);
    for (int64_t j = 0; j < problem->columns; j++) {
        double reach = radius * (1 + fabs(center[j]));
        double low = fmax(center[j] - reach, problem->lower[j]);
        double high = fmin(center[j] + reach, problem->upper[j]);
        if (draw % 2 == 0)
            low = (low + 3 * high) / 4;
        x[j] = random_uniform(&random, low, high);
    }
}
