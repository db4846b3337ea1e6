/* One linear row, lower <= a'x <= upper, as every source shows it. It borrows its entries. */
#pragma once

#include "core/memory.h"
#include "core/vector.h"

/* A mapped dataset may begin at any byte of its file. */
typedef double stored_double __attribute__((aligned(1)));

struct row {
    int64_t count;
    const int32_t *columns; /* NULL if the row has an entry for every column */
    const stored_double *values;
    double lower, upper; /* infinite for no limit */
};

static inline int64_t row_column(struct row row, int64_t k) {
    return row.columns ? row.columns[k] : k;
}

/* a'x */
static inline double row_dot(struct row row, const double *x) {
    double sum = 0;
    for (int64_t k = 0; k < row.count; k++)
        sum += row.values[k] * x[row_column(row, k)];
    return sum;
}

/* |a|'|x|, the terms against which a row's violation is measured. */
static inline double row_magnitude(struct row row, const double *x) {
    double sum = 0;
    for (int64_t k = 0; k < row.count; k++)
        sum += fabs(row.values[k] * x[row_column(row, k)]);
    return sum;
}

/* max |a_j| */
static inline double row_largest(struct row row) {
    double largest = 0;
    for (int64_t k = 0; k < row.count; k++)
        largest = worst(largest, fabs(row.values[k]));
    return largest;
}

/* The Euclidean norm of a row that is a copy in memory, and so is aligned. */
static inline double copied_row_norm(struct row row) {
    return vector_norm(row.count, (const double *)row.values);
}

static inline void row_expand(struct row row, int64_t width, double *dense) {
    vector_fill(width, 0, dense);
    for (int64_t k = 0; k < row.count; k++)
        dense[row_column(row, k)] += row.values[k];
}

/* Returns how many entries in a range of columns are not zero, and copies them if there are arrays.
 */
static inline int64_t row_copy_nonzeros(struct row row, struct range range,
                                        int32_t *restrict columns, double *restrict values) {
    int64_t count = 0,
            end = row.columns ? row.count : smaller(range.first + range.count, row.count);
    for (int64_t k = row.columns ? 0 : range.first; k < end; k++) {
        if (row.values[k] == 0 ||
            (row.columns && (uint64_t)(row.columns[k] - range.first) >= (uint64_t)range.count))
            continue;
        if (values) {
            columns[count] = (int32_t)row_column(row, k);
            values[count] = row.values[k];
        }
        count++;
    }
    return count;
}
