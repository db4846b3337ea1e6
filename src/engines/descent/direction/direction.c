#include "engines/descent/direction/direction.h"

#include "core/vector.h"

void situation_precondition(const struct situation *situation, const double *gradient,
                            double *result) {
    if (situation->matrix)
        definite_solve(situation->matrix, gradient, result);
    else
        vector_copy(situation->function->n, gradient, result);
}
