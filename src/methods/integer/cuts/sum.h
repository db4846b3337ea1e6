/* A sparse vector that is built by adding to its entries. */
#pragma once

#include "model/row_set.h"

#include <math.h>

struct sparse_sum {
    int64_t count;
    int32_t *indices; /* of the entries that were touched */
    double *values;   /* by index */
    bool *is_touched;
    double largest_term; /* against which cancellation is measured */
};

static inline success sum_create(struct sparse_sum *sum, int64_t size, struct arena *arena) {
    *sum = (struct sparse_sum){0, arena_allocate(arena, size, sizeof(int32_t)),
                               arena_vector(arena, size), arena_allocate(arena, size, sizeof(bool)),
                               0};
    return sum->indices && sum->values && sum->is_touched;
}

static inline void sum_add(struct sparse_sum *sum, int64_t index, double value) {
    if (!sum->is_touched[index]) {
        sum->is_touched[index] = true;
        sum->indices[sum->count++] = (int32_t)index;
    }
    sum->values[index] += value;
    sum->largest_term = fabs(value) > sum->largest_term ? fabs(value) : sum->largest_term;
}

static inline void sum_add_row(struct sparse_sum *sum, struct row row, double factor) {
    for (int64_t k = 0; k < row.count; k++)
        sum_add(sum, row.columns[k], factor * row.values[k]);
}

static inline void sum_clear(struct sparse_sum *sum) {
    sum->largest_term = 0;
    while (sum->count > 0) {
        int32_t index = sum->indices[--sum->count];
        sum->values[index] = 0;
        sum->is_touched[index] = false;
    }
}
