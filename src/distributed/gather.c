#include "distributed/gather.h"

#include "distributed/validation.h"

#include <inttypes.h>

/* What a gathered entry costs at its peak: as collected, in order, by column and by row. */
enum { BYTES_PER_ENTRY = 4 * (sizeof(double) + sizeof(int32_t)) };

/* A row on its way. Its values are followed by their columns. */
struct packed_row {
    int64_t position, count;
    double lower, upper;
    double values[];
};

static int64_t packed_words(int64_t entries) {
    return (int64_t)(sizeof(struct packed_row) / sizeof(double)) + entries + (entries + 1) / 2;
}

static int64_t requested(struct row_request request, int64_t position) {
    return request.numbers ? request.numbers[position] : request.first + position;
}

/* Returns the words that this rank's rows take, and writes them unless `words` is NULL. */
static int64_t pack(const struct row_store *store, struct row_request request, double *words) {
    int64_t used = 0;
    struct row row;
    for (int64_t k = 0; k < request.count; k++) {
        if (!store_find(store, requested(request, k), &row))
            continue;
        int64_t count = row_copy_nonzeros(row, request.columns, NULL, NULL);
        if (words) {
            struct packed_row *packed = (struct packed_row *)(words + used);
            *packed = (struct packed_row){k, count, row.lower, row.upper};
            row_copy_nonzeros(row, request.columns, (int32_t *)(packed->values + count),
                              packed->values);
        }
        used += packed_words(count);
    }
    return used;
}

/* Leaves the other ranks' rows with rank 0, by their position in the request. */
static success collect(const struct comm *comm, const struct row_store *store,
                       struct row_request request, struct row **arrived, struct arena *arena) {
    int64_t own = comm->rank == 0 ? 0 : pack(store, request, NULL), total = own;
    TRY(comm_sum_counts(comm, &total, 1));
    double *words = arena_vector(arena, comm->rank == 0 ? total : own);
    *arrived = arena_allocate(arena, comm->rank == 0 ? request.count : 0, sizeof **arrived);
    TRY(comm_agree(comm, words && *arrived));
    if (comm->rank != 0)
        pack(store, request, words);
    TRY(comm_collect(comm, words, own, sizeof *words));
    for (int64_t used = 0; comm->rank == 0 && used < total;) {
        const struct packed_row *row = (const struct packed_row *)(words + used);
        (*arrived)[row->position] =
            (struct row){row->count, (const int32_t *)(row->values + row->count), row->values,
                         row->lower, row->upper};
        used += packed_words(row->count);
    }
    return OK;
}

success gather_rows(const struct comm *comm, const struct problem *problem,
                    struct row_request request, struct row_set *rows) {
    struct arena arena = {.error = comm ? comm->error : rows->error};
    struct row *arrived = NULL;
    success ok =
        !comm || comm->size == 1 || collect(comm, &problem->own, request, &arrived, &arena);
    for (int64_t k = 0; ok && (!comm || comm->rank == 0) && k < request.count; k++) {
        struct row row = arrived ? arrived[k] : (struct row){0};
        store_find(&problem->own, requested(request, k), &row);
        ok = row_set_add_sorted(rows, row, request.columns);
    }
    arena_free(&arena);
    return ok;
}

static success check_size(int64_t rows, int64_t entries, struct error *error) {
    if (larger(rows, entries) > MOST_GATHERED)
        return FAIL(error, WEDGE_ERROR_UNSUPPORTED,
                    "too large: this method holds all rows on one rank, and takes up to %d rows "
                    "and non-zeros, not %" PRId64,
                    MOST_GATHERED, larger(rows, entries));
    return memory_check_fits((double)entries * BYTES_PER_ENTRY, "the gathered matrix", error);
}

success gather_program(const struct comm *comm, const struct problem *problem,
                       struct program *program) {
    int64_t entries = store_nonzeros(&problem->own).count;
    TRY(validate_coefficients(comm, problem) && comm_sum_counts(comm, &entries, 1));
    struct row_set rows = row_set_empty(problem->columns, comm->error);
    struct row_request all = {.count = problem->rows, .columns = {0, problem->columns}};
    success fits =
        !program || (check_size(problem->rows, entries, comm->error) &&
                     row_set_reserve(&rows, problem->rows, entries + problem->columns + 1));
    success ok = comm_agree(comm, fits) && gather_rows(comm, problem, all, &rows) &&
                 (!program || program_set_rows(program, &rows));
    row_set_free(&rows);
    return comm_agree(comm, ok);
}
