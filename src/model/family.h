/* Families of tall test problems. Each row depends only on the seed and its own number, so any rank
 * can make any row. */
#pragma once

#include "core/memory.h"
#include "core/text.h"

enum { SPARSE_FAMILY_ENTRIES = 8 };

/* One problem of a family: everything but its rows. A NULL vector is left out of the file. */
struct instance {
    struct arena arena;
    const struct family *family;
    int64_t rows, columns;
    uint64_t seed;
    int64_t row_entries; /* of each row */
    bool is_sparse, has_row_lower, maximize;
    double *linear, *lower, *start, *diagonal; /* `diagonal` is that of Q */
    struct text expression;
    double *hidden; /* what the rows are drawn around */
};

struct generated_row {
    double *values;
    int32_t *columns; /* for a sparse family */
    double lower, upper;
};

/* The caller frees the instance, also after a failure. */
success instance_create(struct instance *instance, const char *family, int64_t rows,
                        int64_t columns, uint64_t seed, struct error *error);
void instance_row(const struct instance *instance, int64_t row, struct generated_row *generated);
void instance_free(struct instance *instance);
