#include "io/hdf5/attribute.h"
#include "io/hdf5/dataset.h"
#include "io/hdf5/hdf5_format.h"

enum { CHUNK_ROWS = 256 };

static success write_field(struct file *file, const struct summary *summary,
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
static success write_multipliers(struct file *file, const struct solution *solution) {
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
    return OK;
}

static success write_intervals(struct file *file, const char *name, int64_t count,
                               const struct stable_range *intervals) {
    return dataset_write_whole(file, dataset_describe(name, count, RANGE_NUMBERS),
                               H5T_NATIVE_DOUBLE, intervals);
}

static success write_ranges(struct file *file, int64_t n, const struct ranges *ranges) {
    int64_t rows = ranges->row_count;
    return write_intervals(file, "/cost_ranges", n, ranges->costs) &&
           write_intervals(file, "/bound_ranges", n, ranges->bounds) &&
           write_intervals(file, "/limit_ranges", rows, ranges->limits) &&
           dataset_write_whole(file, dataset_describe("/ranged_rows", rows, 0), H5T_NATIVE_INT64,
                               ranges->rows) &&
           dataset_write_vector(file, "/ranged_row_values", rows, ranges->activities);
}

static success write_history(struct file *file, const struct history *history) {
    struct dataset table = dataset_describe("/history", history->count, MOMENT_NUMBERS);
    return history->count == 0 ||
           dataset_write_whole(file, table, H5T_NATIVE_DOUBLE, history->moments);
}

static success write_contents(struct file *file, const struct solution *solution) {
    int64_t n = solution->summary.columns;
    TRY(attribute_write_format(file, SOLUTION_FORMAT));
    for (int64_t i = 0; summary_field(i); i++)
        TRY(write_field(file, &solution->summary, summary_field(i)));
    TRY(!solution->ranges.costs || write_ranges(file, n, &solution->ranges));
    TRY(write_history(file, &solution->history));
    return (!solution->has_point || dataset_write_vector(file, "/x", n, solution->x)) &&
           (!solution->has_ray || dataset_write_vector(file, "/ray", n, solution->ray)) &&
           (!solution->has_multipliers || (write_multipliers(file, solution) &&
                                           dataset_write_vector(file, "/z", n, solution->z)));
}

success hdf5_encode_solution(const struct solution *solution, struct text *bytes) {
    struct file file;
    file_enter(&file, bytes->error);
    success ok = file_create_in_memory(&file) && write_contents(&file, solution) &&
                 file_take_image(&file, bytes);
    return file_leave_written(&file, ok, NULL);
}
