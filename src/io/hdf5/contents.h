/* The entries of a problem file, and the sizes that they agree on. */
#pragma once

#include "core/log.h"
#include "io/hdf5/dataset.h"

enum entry_kind {
    ENTRY_B,
    ENTRY_B_LOWER,
    ENTRY_ROW_NAMES,
    ENTRY_C,
    ENTRY_X0,
    ENTRY_COLUMN_NAMES,
    ENTRY_LOWER,
    ENTRY_UPPER,
    ENTRY_INTEGER,
    ENTRY_OFFSET,
    ENTRY_OBJECTIVE,
    ENTRY_SENSE,
    ENTRY_CONSTRAINTS,
    ENTRY_Q, /* /q, which is an entry only beside /M */
    ENTRY_COUNT
};

/* For a CSR group, `whole` holds only the name and the shape. */
struct matrix {
    struct dataset whole, data, indices, pointers;
    bool is_sparse;
};

struct contents {
    struct matrix a, q; /* `a` is /M in a complementarity problem */
    struct dataset entries[ENTRY_COUNT];
    bool is_transposed, is_complementarity;
    int64_t rows;
    int64_t columns; /* -1 if no shape tells */
};

success contents_open(struct file *file, struct contents *contents);

/* Notes a transposed /A, and each entry that wedge does not know. */
success contents_note(struct file *file, const struct contents *contents, const char *path,
                      const struct log *log);
