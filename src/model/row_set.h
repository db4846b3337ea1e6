/* Sparse rows with their limits, in a list that grows. */
#pragma once

#include "model/sparse.h"
#include "rows/row.h"

struct row_set {
    struct sparse matrix; /* has no `starts` until the first row */
    double *lower, *upper;
    int64_t capacities[5];
    struct error *error;
};

static inline struct row row_of(const struct sparse *matrix, int64_t i, double lower,
                                double upper) {
    int64_t start = matrix->starts[i];
    return (struct row){matrix->starts[i + 1] - start, matrix->indices + start,
                        matrix->values + start, lower, upper};
}

static inline struct row row_set_at(const struct row_set *list, int64_t i) {
    return row_of(&list->matrix, i, list->lower[i], list->upper[i]);
}

static inline int64_t row_set_count(const struct row_set *list) {
    return list->matrix.lines;
}

static inline struct row_set row_set_empty(int64_t width, struct error *error) {
    return (struct row_set){.matrix = {.width = width}, .error = error};
}

static inline void row_set_clear(struct row_set *list) {
    list->matrix.lines = 0;
}

success row_set_reserve(struct row_set *list, int64_t rows, int64_t entries);

/* Copies the row, without its zeros. Its entries keep their order. */
success row_set_add(struct row_set *list, struct row row);

/* The same for the entries in a range of columns, which are then sorted, with repeats added up. */
success row_set_add_sorted(struct row_set *list, struct row row, struct range columns);
void row_set_free(struct row_set *list);

/* By how much x passes the row's limits, as the verifier measures it; negative if it has room. */
double row_violation(struct row row, const double *x);
