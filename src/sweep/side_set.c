#include "sweep/side_set.h"

#include "core/memory.h"
#include "core/random.h"

#include <stdlib.h>

enum { EMPTY = -1 };

/* The table is at most half full. */
static int64_t size_for(int64_t count) {
    int64_t size = count > 0;
    while (size < 2 * count)
        size *= 2;
    return size;
}

success side_set_reserve(struct side_set *set, int64_t count, struct error *error) {
    return array_reserve(&set->slots, &set->capacity, size_for(count), sizeof *set->slots, error);
}

void side_set_free(struct side_set *set) {
    free(set->slots);
    *set = (struct side_set){0};
}

/* The slot that holds the side, or the empty one where it belongs. */
static int64_t *find_slot(const struct side_set *set, int64_t side) {
    uint64_t mask = (uint64_t)set->size - 1, slot = random_mix((uint64_t)side) & mask;
    while (set->slots[slot] != EMPTY && set->slots[slot] != side)
        slot = (slot + 1) & mask;
    return &set->slots[slot];
}

void side_set_fill(struct side_set *set, int64_t count, const int64_t *sides) {
    set->size = size_for(count);
    for (int64_t slot = 0; slot < set->size; slot++)
        set->slots[slot] = EMPTY;
    for (int64_t k = 0; k < count; k++)
        *find_slot(set, sides[k]) = sides[k];
}

bool side_set_holds(const struct side_set *set, int64_t side) {
    return set->size > 0 && *find_slot(set, side) == side;
}
