/* A compressed sparse matrix. Line i, a row or a column as its owner says, holds the entries
 * starts[i] to starts[i + 1] - 1. */
#pragma once

#include "core/memory.h"
#include "model/entries.h"

struct sparse {
    int64_t lines, width;
    int64_t *starts;
    int32_t *indices;
    double *values;
};

static inline int64_t sparse_count(const struct sparse *matrix) {
    return matrix->starts[matrix->lines];
}

static inline double sparse_dot(const struct sparse *matrix, int64_t line, const double *x) {
    double sum = 0;
    for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++)
        sum += matrix->values[k] * x[matrix->indices[k]];
    return sum;
}

/* result += factor * line */
static inline void sparse_add_line(const struct sparse *matrix, int64_t line, double factor,
                                   double *result) {
    for (int64_t k = matrix->starts[line]; k < matrix->starts[line + 1]; k++)
        result[matrix->indices[k]] += factor * matrix->values[k];
}

/* Empty, with room for `capacity` entries. */
success sparse_create(struct sparse *matrix, int64_t lines, int64_t width, int64_t capacity,
                      struct arena *arena);

/* By rows, from merged entries. */
success sparse_from_entries(struct sparse *matrix, int64_t lines, int64_t width,
                            const struct entries *entries, struct arena *arena);

/* The result's lines are ascending, with repeats added up and zeros dropped. */
success sparse_transpose(const struct sparse *matrix, struct sparse *result, struct arena *arena);
