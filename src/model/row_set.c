#include "model/row_set.h"

#include <math.h>
#include <stdlib.h>

success row_set_reserve(struct row_set *list, int64_t rows, int64_t entries) {
    struct sparse *matrix = &list->matrix;
    int64_t *capacity = list->capacities;
    return array_reserve(&matrix->starts, capacity, rows + 1, sizeof(int64_t), list->error) &&
           array_reserve(&matrix->indices, capacity + 1, entries, sizeof(int32_t), list->error) &&
           array_reserve(&matrix->values, capacity + 2, entries, sizeof(double), list->error) &&
           array_reserve(&list->lower, capacity + 3, rows, sizeof(double), list->error) &&
           array_reserve(&list->upper, capacity + 4, rows, sizeof(double), list->error);
}

static success add_part(struct row_set *list, struct row row, struct range columns) {
    struct sparse *matrix = &list->matrix;
    int64_t i = matrix->lines, start = i > 0 ? sparse_count(matrix) : 0;
    TRY(row_set_reserve(list, i + 1, start + row.count + 1));
    matrix->starts[i] = start;
    matrix->starts[++matrix->lines] =
        start + row_copy_nonzeros(row, columns, matrix->indices + start, matrix->values + start);
    list->lower[i] = row.lower;
    list->upper[i] = row.upper;
    return OK;
}

success row_set_add(struct row_set *list, struct row row) {
    return add_part(list, row, (struct range){0, INT32_MAX});
}

success row_set_add_sorted(struct row_set *list, struct row row, struct range columns) {
    TRY(add_part(list, row, columns));
    struct sparse *matrix = &list->matrix;
    int64_t start = matrix->starts[matrix->lines - 1], end = sparse_count(matrix), at = start + 1;
    while (row.columns && at < end && matrix->indices[at - 1] < matrix->indices[at])
        at++;
    if (!row.columns || at >= end)
        return OK;
    struct entries sorted = {0};
    success ok = OK;
    for (at = start; ok && at < end; at++)
        ok = entries_add(&sorted, 0, matrix->indices[at], matrix->values[at], list->error);
    entries_merge(&sorted);
    for (int64_t k = 0; k < sorted.count; k++) {
        matrix->indices[start + k] = (int32_t)sorted.items[k].column;
        matrix->values[start + k] = sorted.items[k].value;
    }
    matrix->starts[matrix->lines] = start + sorted.count;
    entries_free(&sorted);
    return ok;
}

void row_set_free(struct row_set *list) {
    free(list->matrix.starts);
    free(list->matrix.indices);
    free(list->matrix.values);
    free(list->lower);
    free(list->upper);
    *list = row_set_empty(list->matrix.width, list->error);
}

double row_violation(struct row row, const double *x) {
    double activity = 0, terms = 0, largest = 0;
    for (int64_t k = 0; k < row.count; k++) {
        double term = row.values[k] * x[row.columns[k]];
        activity += term;
        terms += fabs(term);
        largest = fabs(row.values[k]) > largest ? fabs(row.values[k]) : largest;
    }
    bool is_upper = activity - row.upper > row.lower - activity;
    double limit = is_upper ? row.upper : row.lower;
    return (is_upper ? activity - limit : limit - activity) /
           (1 + fmin(terms, GREATEST_TERMS * (1 + fabs(limit) + largest)));
}
