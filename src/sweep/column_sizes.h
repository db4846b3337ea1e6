/* The sizes of each column's entries, as binary exponents. They are whole numbers, so their sums do
 * not depend on how the rows are shared out. */
#pragma once

#include "sweep/ratio_test.h"

/* Exponents are counted in this many parts. */
enum { EXPONENT_UNIT = 64 };

/* Each array has an entry for each column. */
struct column_sizes {
    int64_t *shifts; /* given: what scaling would add to the column's exponents */
    int64_t *fits;   /* the shift that brings the column's largest entry to 1; INT64_MAX if none */
    int64_t *counts, *excesses; /* of entries; the sum of their exponents less their rows' means */
    int64_t *rows;              /* one number: how many were looked at */
};

success column_sizes_create(struct column_sizes *sizes, int64_t columns, struct arena *arena);

/* Collective. Takes the shifts from rank 0. */
success column_sizes_measure(struct column_sizes *sizes, const struct comm *comm,
                             struct local_sweep *local, struct subset subset);
