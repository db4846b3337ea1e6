/* A sparse matrix as a growing list of entries. */
#pragma once

#include "core/error.h"

struct entry {
    int64_t row, column;
    double value;
};

struct entries {
    struct entry *items;
    int64_t count, capacity;
};

success entries_add(struct entries *entries, int64_t row, int64_t column, double value,
                    struct error *error);

/* Sorts by row and column, adds up repeats and drops zeros. */
void entries_merge(struct entries *entries);

/* The value at a place of a merged list. */
double entries_at(const struct entries *entries, int64_t row, int64_t column);

/* result += matrix * x */
void entries_multiply_add(const struct entries *entries, const double *x, double *result);

void entries_free(struct entries *entries);
