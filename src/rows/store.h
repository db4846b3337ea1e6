/* The linear rows that one rank holds. How they are stored is known only to their source
 * (source/source.h). Code outside this folder takes them one at a time, as below, or by the batch
 * (batch.h), where it needs their products at full speed. Nothing here is collective.
 *
 *     for (struct row_cursor at = {.store = store}; store_next(&at);)
 *         ... at.row, at.number ...
 *
 * A row's entries last until the next row is taken from the store. */
#pragma once

#include "rows/kind/hard.h"
#include "rows/row.h"

struct row_store {
    struct row_block *blocks; /* ascending */
    int64_t block_count, block_capacity;
    int64_t count;   /* of rows */
    int64_t entries; /* as stored: a dense row counts in full */
    bool has_sparse;
};

struct row_cursor {
    const struct row_store *store;
    bool skips_limits;   /* for speed, where only the entries matter */
    const bool *omitted; /* by number among this rank's rows: those to pass over; NULL for none */
    struct row row;
    int64_t number, own; /* of the row, among those of all ranks and among this rank's */
    int64_t block, next;
};

/* Moves to the next row; false when there is none. */
bool store_next(struct row_cursor *at);

/* Whether this rank holds a row, which is then set. */
bool store_find(const struct row_store *store, int64_t number, struct row *row);

/* Checks the structure of a numbered block, and makes room for it. Adding it then cannot fail. */
success store_prepare(struct row_store *store, struct row_block *block, struct error *error);
void store_add(struct row_store *store, const struct row_block *block);
void store_free(struct row_store *store);

/* Borrows new limits, one for each of this rank's rows; NULL for none. */
void store_set_limits(struct row_store *store, const double *lower, const double *upper);

/* Fails at the first coefficient that is NaN or infinite. */
success store_check_values(const struct row_store *store, struct error *error);

/* Of the entries that are not zero. This takes a pass. */
struct nonzeros {
    int64_t count;
    double smallest, largest;
};
struct nonzeros store_nonzeros(const struct row_store *store);
