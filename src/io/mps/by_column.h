/* Goes through A by columns, as MPS needs, while holding only a part of it. */
#pragma once

#include "distributed/row_stream.h"

struct column_visitor {
    void *state;
    success (*begin)(void *state, int64_t column, int64_t entry_count);
    success (*entry)(void *state, int64_t row, int64_t column, double value);
};

success visit_by_column(struct row_stream *rows, struct column_visitor visitor,
                        struct error *error);
