#include "distributed/gather.h"

#include "core/vector.h"
#include "distributed/validation.h"

#include <inttypes.h>

/* What a gathered entry costs at its peak: as collected, in order, by column and by row. */
enum { BYTES_PER_ENTRY = 4 * (sizeof(double) + sizeof(int32_t)) };

struct row_head {
    int64_t row, count;
    double lower, upper;
};

/* The rows of one rank or, on rank 0, of all ranks one after another. */
struct parcel {
    int64_t rows, entries;
    struct row_head *heads;
    int32_t *columns;
    double *values;
};

/* Only counts while the parcel has no arrays. */
static void pack_row(const struct row_block *block, int64_t i, struct parcel *parcel) {
    struct row_view view = row_view(block, i);
    int64_t first = parcel->entries;
    for (int64_t k = 0; k < view.count; k++) {
        if (view.values[k] == 0)
            continue;
        if (parcel->heads) {
            parcel->columns[parcel->entries] = (int32_t)view_column(view, k);
            parcel->values[parcel->entries] = view.values[k];
        }
        parcel->entries++;
    }
    if (parcel->heads)
        parcel->heads[parcel->rows] = (struct row_head){block->first + i, parcel->entries - first,
                                                        row_lower(block, i), row_upper(block, i)};
    parcel->rows++;
}

static void pack_rows(const struct problem *problem, struct parcel *parcel) {
    parcel->rows = parcel->entries = 0;
    for (int64_t b = 0; b < problem->block_count; b++)
        for (int64_t i = 0; i < problem->blocks[b].count; i++)
            pack_row(&problem->blocks[b], i, parcel);
}

static bool check_size(int64_t rows, int64_t entries, struct error *error) {
    if (larger(rows, entries) > MOST_GATHERED)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "too large: this method holds all rows on one rank, and takes up to %d rows "
                    "and non-zeros, not %" PRId64,
                    MOST_GATHERED, larger(rows, entries));
    return memory_check_fits((double)entries * BYTES_PER_ENTRY, "the gathered matrix", error);
}

static bool unpack_rows(const struct parcel *parcel, struct program *program, struct arena *arena) {
    struct sparse rows;
    double *lower = arena_vector(arena, parcel->rows), *upper = arena_vector(arena, parcel->rows);
    TRY(sparse_create(&rows, parcel->rows, program->columns, parcel->entries, arena));
    TRY(lower && upper);
    for (int64_t i = 0; i < parcel->rows; i++)
        rows.starts[parcel->heads[i].row + 1] = parcel->heads[i].count;
    for (int64_t i = 0; i < parcel->rows; i++)
        rows.starts[i + 1] += rows.starts[i];
    for (int64_t i = 0, from = 0; i < parcel->rows; from += parcel->heads[i++].count) {
        struct row_head head = parcel->heads[i];
        int64_t to = rows.starts[head.row];
        memcpy(rows.indices + to, parcel->columns + from, (size_t)head.count * sizeof(int32_t));
        vector_copy(head.count, parcel->values + from, rows.values + to);
        lower[head.row] = head.lower;
        upper[head.row] = head.upper;
    }
    return program_set_rows(program, &rows, lower, upper);
}

static bool collect(const struct comm *comm, const struct problem *problem, struct parcel *parcel,
                    struct arena *arena) {
    pack_rows(problem, parcel);
    int64_t entries = parcel->entries;
    TRY(comm_sum_counts(comm, &entries, 1));
    TRY(comm_agree(comm, comm->rank != 0 || check_size(problem->rows, entries, comm->error)));
    struct parcel room =
        comm->rank == 0 ? (struct parcel){.rows = problem->rows, entries} : *parcel;
    parcel->heads = arena_allocate(arena, room.rows, sizeof *parcel->heads);
    parcel->columns = arena_allocate(arena, room.entries, sizeof *parcel->columns);
    parcel->values = arena_vector(arena, room.entries);
    TRY(comm_agree(comm, parcel->heads && parcel->columns && parcel->values));
    pack_rows(problem, parcel);
    TRY(comm_collect(comm, parcel->heads, parcel->rows, sizeof *parcel->heads));
    TRY(comm_collect(comm, parcel->columns, parcel->entries, sizeof *parcel->columns));
    TRY(comm_collect(comm, parcel->values, parcel->entries, sizeof *parcel->values));
    parcel->rows = room.rows;
    parcel->entries = room.entries;
    return true;
}

bool gather_rows(const struct comm *comm, const struct problem *problem, struct program *program) {
    struct arena arena = {.error = comm->error};
    struct parcel parcel = {0};
    bool ok = validate_coefficients(comm, problem) && collect(comm, problem, &parcel, &arena) &&
              comm_agree(comm, comm->rank != 0 || unpack_rows(&parcel, program, &arena));
    arena_free(&arena);
    return ok;
}
