/* The whole program, with its equations factored by MUMPS. */
#pragma once

#include "engines/ipm/part.h"
#include "linalg/symmetric.h"

struct sparse_system {
    const struct program *program;
    struct sparse triangle; /* the lower one, with the diagonal last in each line */
    double *values, *scale; /* of the last factorization */
    struct symmetric *factor;
};

/* Makes the part of a program, which must outlast it. The caller frees the system, also after a
 * failure. */
success sparse_system_create(struct sparse_system *system, const struct program *program,
                             struct ipm_part *part, struct arena *arena);
void sparse_system_free(struct sparse_system *system);
