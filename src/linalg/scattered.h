/* A sparse vector held at full length, with a list of the places that may not be zero. */
#pragma once

#include "core/memory.h"
#include "core/vector.h"

struct scattered {
    int32_t size, count;
    int32_t *indices;
    double *values; /* one more than `size`: the last stays zero */
    double density; /* a running average over its uses, by which a solve picks its method */
};

static inline struct scattered scattered_create(int32_t size, struct arena *arena) {
    return (struct scattered){.size = size,
                              .indices = arena_allocate(arena, (int64_t)size + 1, sizeof(int32_t)),
                              .values = arena_vector(arena, (int64_t)size + 1)};
}

static inline void scattered_clear(struct scattered *vector) {
    if (vector->count > vector->size / 8)
        vector_fill(vector->size, 0, vector->values);
    else
        for (int32_t k = 0; k < vector->count; k++)
            vector->values[vector->indices[k]] = 0;
    vector->count = 0;
}

/* A sum that cancels is kept just off zero, so that its place is not listed twice. */
static inline void scattered_add(struct scattered *vector, int32_t index, double value) {
    double old = vector->values[index], sum = old + value;
    vector->indices[vector->count] = index;
    vector->count += old == 0;
    vector->values[index] = sum == 0 ? SMALLEST_SCALE : sum;
}

/* Lists the places again after `values` were written directly, dropping what is negligible. */
static inline void scattered_relist(struct scattered *vector) {
    int32_t count = 0;
    for (int32_t i = 0; i < vector->size; i++) {
        bool is_kept = !(fabs(vector->values[i]) <= SUM_ROUNDING);
        vector->values[i] = is_kept ? vector->values[i] : 0;
        vector->indices[count] = i;
        count += is_kept;
    }
    vector->count = count;
}

static inline void scattered_copy(const struct scattered *from, struct scattered *to) {
    scattered_clear(to);
    to->count = from->count;
    for (int32_t k = 0; k < from->count; k++) {
        int32_t i = to->indices[k] = from->indices[k];
        to->values[i] = from->values[i];
    }
}
