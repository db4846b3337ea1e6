#include "io/hdf5/read_parts.h"

static success collect_dense(struct file *file, const struct dataset *matrix, struct arena *arena,
                             struct entries *entries) {
    const double *values = dataset_read_whole(file, matrix, H5T_NATIVE_DOUBLE, arena);
    TRY(values);
    for (int64_t k = 0; k < matrix->size; k++)
        if (values[k] != 0)
            TRY(entries_add(entries, k / matrix->shape[1], k % matrix->shape[1], values[k],
                            file->error));
    return OK;
}

static success collect_sparse(struct file *file, const struct matrix *matrix, struct arena *arena,
                              struct entries *entries) {
    int64_t rows = matrix->whole.shape[0];
    const int64_t *pointers = dataset_read_whole(file, &matrix->pointers, H5T_NATIVE_INT64, arena);
    const int64_t *columns = dataset_read_whole(file, &matrix->indices, H5T_NATIVE_INT64, arena);
    const double *values = dataset_read_whole(file, &matrix->data, H5T_NATIVE_DOUBLE, arena);
    TRY(pointers && columns && values &&
        check_pointers(matrix, pointers, (struct range){0, rows}, file->error));
    for (int64_t i = 0; i < rows; i++)
        for (int64_t k = pointers[i]; k < pointers[i + 1]; k++)
            TRY(entries_add(entries, i, columns[k], values[k], file->error));
    return OK;
}

success read_entries(struct file *file, const struct matrix *matrix, struct entries *entries) {
    struct arena arena = {.error = file->error};
    success ok = matrix->is_sparse ? collect_sparse(file, matrix, &arena, entries)
                                   : collect_dense(file, &matrix->whole, &arena, entries);
    arena_free(&arena);
    return ok;
}
