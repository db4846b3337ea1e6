/* A set of sides of rows, in an open hash table. */
#pragma once

#include "core/error.h"

struct side_set {
    int64_t *slots, capacity;
    int64_t size; /* the slots in use: a power of two, or none */
};

/* Makes room for `count` sides. */
success side_set_reserve(struct side_set *set, int64_t count, struct error *error);
void side_set_free(struct side_set *set);

/* Replaces the content. The room must be there. */
void side_set_fill(struct side_set *set, int64_t count, const int64_t *sides);

bool side_set_holds(const struct side_set *set, int64_t side);
