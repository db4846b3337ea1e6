/* The file is built in memory, so that a full disk never meets HDF5 halfway through a close. */
#include "io/hdf5/attribute.h"
#include "io/hdf5/dataset.h"
#include "io/hdf5/hdf5_format.h"

enum { CHUNK_ROWS = 256, MEMORY_INCREMENT = 1 << 16 };

static bool write_field(struct file *file, const struct summary *summary,
                        const struct field *field) {
    double number = summary_number(summary, field);
    if (field->kind == FIELD_NUMBER)
        return attribute_write(file, file->id, field->key, H5T_NATIVE_DOUBLE, 1, &number);
    if (field->kind == FIELD_COUNT || field->kind == FIELD_FLAG)
        return attribute_write(file, file->id, field->key, H5T_NATIVE_INT64, 1,
                               &(int64_t){(int64_t)number});
    return attribute_write_text(file, file->id, field->key, summary_text(summary, field));
}

/* Chunks that are never written cost nothing, and read as 0. */
static bool write_multipliers(struct file *file, const struct solution *solution) {
    struct dataset y = dataset_describe("/y", solution->summary.rows, 0);
    hid_t properties = file_keep(file, H5Pcreate(H5P_DATASET_CREATE), y.name);
    hsize_t chunk = (hsize_t)smaller(CHUNK_ROWS, y.size);
    TRY(properties >= 0 &&
        (chunk == 0 || file_check(file, H5Pset_chunk(properties, 1, &chunk), y.name)));
    TRY(file_check(file, H5Pset_fill_value(properties, H5T_NATIVE_DOUBLE, &(double){0}), y.name));
    TRY(dataset_create(file, &y, H5T_NATIVE_DOUBLE, properties));
    for (int64_t k = 0; k < solution->binding_count; k++)
        TRY(dataset_write(file, &y, dataset_part(&y, (struct range){solution->binding_rows[k], 1}),
                          &solution->multipliers[k]));
    return true;
}

static bool write_contents(struct file *file, const struct solution *solution) {
    int64_t n = solution->summary.columns;
    TRY(attribute_write(file, file->id, "wedge_format", H5T_NATIVE_INT, 1,
                        &(int){SOLUTION_FORMAT}));
    for (int64_t i = 0; summary_field(i); i++)
        TRY(write_field(file, &solution->summary, summary_field(i)));
    return (!solution->has_point || dataset_write_vector(file, "/x", n, solution->x)) &&
           (!solution->has_ray || dataset_write_vector(file, "/ray", n, solution->ray)) &&
           (!solution->has_multipliers || (write_multipliers(file, solution) &&
                                           dataset_write_vector(file, "/z", n, solution->z)));
}

static bool copy_image(struct file *file, struct text *bytes) {
    TRY(file_check(file, H5Fflush(file->id, H5F_SCOPE_GLOBAL), NULL));
    ssize_t size = H5Fget_file_image(file->id, NULL, 0);
    TRY(file_check(file, size, NULL) &&
        array_reserve(&bytes->characters, &bytes->capacity, size + 1, 1, file->error));
    bytes->length = size;
    return file_check(file, H5Fget_file_image(file->id, bytes->characters, (size_t)size), NULL);
}

bool hdf5_encode_solution(const struct solution *solution, struct text *bytes) {
    struct file file;
    file_enter(&file, bytes->error);
    hid_t access = file_keep(&file, H5Pcreate(H5P_FILE_ACCESS), NULL);
    /* HDF5 looks for the name on disk first, so it is one that cannot be there. */
    if (access >= 0 && file_check(&file, H5Pset_fapl_core(access, MEMORY_INCREMENT, false), NULL))
        file.id = file_keep(
            &file, H5Fcreate("/dev/null/solution", H5F_ACC_TRUNC, H5P_DEFAULT, access), NULL);
    bool ok = file.id >= 0 && write_contents(&file, solution) && copy_image(&file, bytes);
    if (file_leave(&file, ok, NULL))
        return true;
    bytes->error->code = WEDGE_ERROR_SYSTEM;
    return false;
}
