/* Picking the first few of many items without sorting them all. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Ordered by rising key, then falling urgency, then rising id: a total order, so that the result
 * never depends on the order of arrival. */
struct ranked {
    double key, urgency;
    int64_t id;
};

static inline bool ranks_before(const struct ranked *a, const struct ranked *b) {
    if (a->key != b->key)
        return a->key < b->key;
    return a->urgency != b->urgency ? a->urgency > b->urgency : a->id < b->id;
}

/* Puts the item of rank `place` there, with those that rank before it to its left. */
void ranking_select(struct ranked *items, int64_t count, int64_t place);
void ranking_sort(struct ranked *items, int64_t count);

/* For qsort and bsearch on int64_t. */
int compare_counts(const void *first, const void *second);
