#include "linalg/triangle.h"

/* Above this density, visiting every line is cheaper than tracking which ones matter. */
static const double sparse_density = 0.15;

static inline void set_pending(uint64_t *pending, int32_t place) {
    pending[(uint32_t)place / 64] |= UINT64_C(1) << ((uint32_t)place % 64);
}

/* Finds one unknown and takes it from the others. Returns false if it is zero. */
static inline bool substitute(const struct triangle *triangle, int32_t line, bool is_tracked,
                              double *x) {
    double value = x[line];
    if (fabs(value) <= SUM_ROUNDING) {
        x[line] = 0;
        return false;
    }
    if (triangle->diagonal)
        x[line] = value /= triangle->diagonal[line];
    for (const struct line_entry *entry = line_begin(triangle->lines, line),
                                 *end = line_end(triangle->lines, line);
         entry < end; entry++) {
        x[entry->index] -= value * entry->value;
        if (is_tracked)
            set_pending(triangle->pending, triangle->order->places[entry->index]);
    }
    return true;
}

static void solve_by_visiting_all(const struct triangle *triangle, struct scattered *vector) {
    const struct pivot_order *order = triangle->order;
    int32_t count = 0, stride = triangle->is_backward ? -1 : 1;
    int32_t place = triangle->is_backward ? order->length - 1 : 0;
    for (int32_t left = order->length; left > 0; left--, place += stride)
        if (substitute(triangle, order->lines[place], false, vector->values))
            vector->indices[count++] = order->lines[place];
    vector->count = count;
}

/* A bit for each place of the order serves as a priority queue: finding the next unknown skips 64
 * zeros at a time, and needs no search of the graph beforehand. */
static void solve_by_tracking(const struct triangle *triangle, struct scattered *vector) {
    const int32_t *places = triangle->order->places;
    uint64_t *pending = triangle->pending;
    for (int32_t k = 0; k < vector->count; k++)
        set_pending(pending, places[vector->indices[k]]);
    bool is_backward = triangle->is_backward;
    int32_t count = 0, words = triangle->order->length / 64 + 1, word = is_backward ? words - 1 : 0;
    for (; words > 0; words--, word += is_backward ? -1 : 1)
        while (pending[word]) {
            int bit =
                is_backward ? 63 - __builtin_clzll(pending[word]) : __builtin_ctzll(pending[word]);
            pending[word] ^= UINT64_C(1) << bit;
            int32_t line = triangle->order->lines[64 * word + bit];
            if (substitute(triangle, line, true, vector->values))
                vector->indices[count++] = line;
        }
    vector->count = count;
}

void triangle_solve(const struct triangle *triangle, struct scattered *vector) {
    if (vector->density < sparse_density && vector->count < sparse_density * vector->size)
        solve_by_tracking(triangle, vector);
    else
        solve_by_visiting_all(triangle, vector);
}
