/* Solving with a sparse matrix that is triangular in some order of its lines. */
#pragma once

#include "linalg/lines.h"
#include "linalg/scattered.h"

/* A line that moves to the end leaves a gap, which holds the number of lines. */
struct pivot_order {
    int32_t length;
    int32_t *lines, *places; /* each the inverse of the other */
};

/* Once unknown i is known, line i says what multiples of it to take from the others. */
struct triangle {
    const struct sparse_lines *lines;
    const struct pivot_order *order;
    const double *diagonal; /* NULL for ones */
    bool is_backward;
    uint64_t *pending; /* scratch: a zero bit for each place of the order */
};

/* In place. With a sparse result, the time goes with the entries that are touched. */
void triangle_solve(const struct triangle *triangle, struct scattered *vector);
