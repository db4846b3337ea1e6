#include "distributed/validation.h"
#include "io/hdf5/fetch.h"
#include "io/hdf5/read_parts.h"
#include "rows/source/source.h"

#include <inttypes.h>

success check_pointers(const struct matrix *matrix, const int64_t *pointers, struct range rows,
                       struct error *error) {
    const char *name = matrix->pointers.name;
    int64_t entries = matrix->data.size, last = rows.first + rows.count;
    if (rows.first == 0 && pointers[0] != 0)
        return FAIL_INPUT(error, "%s[0] is %" PRId64 "; CSR indices count from 0", name,
                          pointers[0]);
    for (int64_t i = 0; i <= rows.count; i++)
        if (pointers[i] < (i > 0 ? pointers[i - 1] : 0) || pointers[i] > entries)
            return FAIL_INPUT(error,
                              "%s[%" PRId64 "] is %" PRId64
                              ", out of range: it must lie between the "
                              "one before it and the %" PRId64 " entries",
                              name, rows.first + i, pointers[i], entries);
    return last < matrix->whole.shape[0] || pointers[rows.count] == entries ||
           FAIL_INPUT(error, "%s[%" PRId64 "] is %" PRId64 ", but there are %" PRId64 " entries",
                      name, last, pointers[rows.count], entries);
}

static int64_t *rebase(const int64_t *pointers, int64_t rows, struct arena *arena) {
    int64_t *starts = arena_allocate(arena, rows + 1, sizeof *starts);
    for (int64_t i = 0; starts && i <= rows; i++)
        starts[i] = pointers[i] - pointers[0];
    return starts;
}

static success fetch_part(const struct input *input, struct file *file,
                          const struct dataset *vector, struct range range, hid_t type,
                          const void **values) {
    return fetch_slab(input, file, vector, dataset_part(vector, range), type, values);
}

static success read_sparse(const struct input *input, struct file *file, const struct matrix *a,
                           struct range own, struct row_block *block) {
    const void *stored = NULL, *columns = NULL, *values = NULL;
    TRY(fetch_part(input, file, &a->pointers, (struct range){own.first, own.count + 1},
                   H5T_NATIVE_INT64, &stored));
    const int64_t *pointers = stored, *starts = NULL;
    if (check_pointers(a, pointers, own, input->error))
        starts = pointers[0] == 0 ? pointers : rebase(pointers, own.count, &input->problem->arena);
    TRY(comm_agree(input->comm, starts != NULL));
    struct range entries = {pointers[0], starts[own.count]};
    TRY(fetch_part(input, file, &a->indices, entries, H5T_NATIVE_INT32, &columns));
    TRY(fetch_part(input, file, &a->data, entries, H5T_NATIVE_DOUBLE, &values));
    *block = csr_block(own.count, starts, columns, values, NULL, NULL);
    return OK;
}

static success read_dense(const struct input *input, struct file *file,
                          const struct contents *contents, struct range own,
                          struct row_block *block) {
    const struct dataset *a = &contents->a.whole;
    const void *values = NULL;
    TRY(contents->is_transposed
            ? fetch_transposed(input, file, a, own, &values)
            : fetch_slab(input, file, a, (struct slab){own, {0, contents->columns}},
                         H5T_NATIVE_DOUBLE, &values));
    *block = dense_block(own.count, values, NULL, NULL);
    return OK;
}

static success read_limits(const struct input *input, struct file *file,
                           const struct dataset *vector, struct range own, struct limits *limits) {
    if (!vector->exists)
        return OK;
    bool is_scalar = vector->size == 1;
    const void *values = NULL;
    TRY(fetch_part(input, file, vector, is_scalar ? (struct range){0, 1} : own, H5T_NATIVE_DOUBLE,
                   &values));
    *limits = (struct limits){values, !is_scalar};
    return OK;
}

/* Mx >= -q, where q has been read as the linear objective. */
static success negate_q(struct problem *problem, struct range own, struct limits *limits) {
    double *lower = arena_vector(&problem->arena, own.count);
    for (int64_t i = 0; lower && i < own.count; i++)
        lower[i] = 0 - problem->linear[own.first + i];
    *limits = lower_limits(lower);
    return lower != NULL;
}

success read_rows(const struct input *input, struct file *file, const struct contents *contents) {
    if (contents->rows == 0)
        return OK;
    struct range own = comm_own_range(input->comm, contents->rows);
    struct row_block block;
    TRY(contents->a.is_sparse ? read_sparse(input, file, &contents->a, own, &block)
                              : read_dense(input, file, contents, own, &block));
    TRY(read_limits(input, file, &contents->entries[ENTRY_B_LOWER], own, &block.lower));
    TRY(read_limits(input, file, &contents->entries[ENTRY_B], own, &block.upper));
    if (contents->is_complementarity)
        TRY(comm_agree(input->comm, negate_q(input->problem, own, &block.lower)));
    return distributed_add_block(input->comm, input->problem, &block);
}
