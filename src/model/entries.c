#include "model/entries.h"

#include "core/memory.h"

#include <stdlib.h>

success entries_add(struct entries *entries, int64_t row, int64_t column, double value,
                    struct error *error) {
    TRY(array_reserve(&entries->items, &entries->capacity, entries->count + 1,
                      sizeof *entries->items, error));
    entries->items[entries->count++] = (struct entry){row, column, value};
    return OK;
}

static int compare_places(const void *first, const void *second) {
    const struct entry *a = first, *b = second;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* Repeats are ordered by value, so that their sum does not depend on the sort. */
static int compare_entries(const void *first, const void *second) {
    const struct entry *a = first, *b = second;
    int order = compare_places(a, b);
    return order ? order : (a->value > b->value) - (a->value < b->value);
}

void entries_merge(struct entries *entries) {
    if (entries->count == 0)
        return;
    qsort(entries->items, (size_t)entries->count, sizeof *entries->items, compare_entries);
    int64_t kept = 0;
    for (int64_t i = 0; i < entries->count;) {
        struct entry sum = entries->items[i++];
        while (i < entries->count && compare_places(&sum, &entries->items[i]) == 0)
            sum.value += entries->items[i++].value;
        if (sum.value != 0)
            entries->items[kept++] = sum;
    }
    entries->count = kept;
}

double entries_at(const struct entries *entries, int64_t row, int64_t column) {
    if (entries->count == 0)
        return 0;
    struct entry key = {row, column, 0};
    const struct entry *found =
        bsearch(&key, entries->items, (size_t)entries->count, sizeof key, compare_places);
    return found ? found->value : 0;
}

void entries_multiply_add(const struct entries *entries, const double *x, double *result) {
    for (int64_t k = 0; k < entries->count; k++) {
        const struct entry *entry = &entries->items[k];
        result[entry->row] += entry->value * x[entry->column];
    }
}

void entries_free(struct entries *entries) {
    free(entries->items);
    *entries = (struct entries){0};
}
