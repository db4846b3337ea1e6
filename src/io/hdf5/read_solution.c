#include "io/hdf5/attribute.h"
#include "io/hdf5/dataset.h"
#include "io/hdf5/hdf5_format.h"

#include <inttypes.h>

enum { ROWS_PER_READ = 1 << 16 };

static success read_field(struct file *file, const struct field *field, struct summary *summary,
                          struct arena *arena) {
    if (field->kind != FIELD_STATUS && field->kind != FIELD_TEXT) {
        double number = summary_number(summary, field);
        TRY(attribute_read_numbers(file, file->id, field->key, 1, &number));
        summary_set_number(summary, field, number);
        return OK;
    }
    const char *text = NULL;
    TRY(attribute_read_text(file, file->id, field->key, arena, &text));
    return !text || summary_set_text(summary, field, text) ||
           FAIL_INPUT(file->error, "the attribute status is '%.60s', which is no status", text);
}

static success collect_nonzeros(struct file *file, const struct dataset *y, struct range rows,
                                double *buffer, struct entries *nonzeros) {
    for (int64_t first = rows.first, end = rows.first + rows.count; first < end;
         first += ROWS_PER_READ) {
        struct range piece = {first, smaller(ROWS_PER_READ, end - first)};
        TRY(dataset_read(file, y, dataset_part(y, piece), H5T_NATIVE_DOUBLE, H5P_DEFAULT, buffer));
        for (int64_t i = 0; i < piece.count; i++)
            TRY(buffer[i] == 0 || entries_add(nonzeros, first + i, 0, buffer[i], file->error));
    }
    return OK;
}

/* Reads only the chunks that were written, where the others are known to be zero. Looking them all
 * up takes time in the square of their number, so with many it is quicker to read every row. */
static success collect_multipliers(struct file *file, const struct dataset *y, double *buffer,
                                   struct entries *nonzeros) {
    double fill = NAN;
    hsize_t length = 0, count = 0, first = 0;
    hid_t space = file_keep(file, H5Dget_space(y->id), y->name);
    bool is_sparse = space >= 0 && y->dimensions == 1 &&
                     H5Pget_layout(y->properties) == H5D_CHUNKED &&
                     H5Pget_fill_value(y->properties, H5T_NATIVE_DOUBLE, &fill) >= 0 && fill == 0 &&
                     H5Pget_chunk(y->properties, 1, &length) == 1 &&
                     H5Dget_num_chunks(y->id, space, &count) >= 0 &&
                     (double)count * (double)count <= (double)y->size;
    if (!is_sparse)
        return space >= 0 &&
               collect_nonzeros(file, y, (struct range){0, y->size}, buffer, nonzeros);
    for (hsize_t k = 0; k < count; k++) {
        TRY(file_check(file, H5Dget_chunk_info(y->id, space, k, &first, NULL, NULL, NULL),
                       y->name));
        struct range rows = {(int64_t)first, smaller((int64_t)length, y->size - (int64_t)first)};
        TRY(collect_nonzeros(file, y, rows, buffer, nonzeros));
    }
    return OK;
}

static success read_multipliers(struct file *file, const struct dataset *y,
                                struct solution *solution, struct arena *arena) {
    struct entries nonzeros = {0};
    double *buffer = arena_vector(arena, ROWS_PER_READ);
    success ok = buffer && collect_multipliers(file, y, buffer, &nonzeros) &&
                 solution_set_binding(solution, &nonzeros);
    solution->summary.rows = y->size;
    entries_free(&nonzeros);
    return ok;
}

static success read_vectors(struct file *file, struct solution *solution, struct arena *arena) {
    enum { X, Z, RAY, Y, VECTOR_COUNT };
    static const char *const names[VECTOR_COUNT] = {"/x", "/z", "/ray", "/y"};
    struct dataset vectors[VECTOR_COUNT];
    int64_t n = solution->summary.columns;
    for (int k = Y; k >= 0; k--) {
        TRY(dataset_open(file, names[k], false, &vectors[k]));
        if (!dataset_is_vector(&vectors[k]))
            return FAIL_INPUT(file->error, "%s must be a vector",
                              dataset_shape(&vectors[k]).characters);
        n = k != Y && vectors[k].exists ? vectors[k].size : n;
    }
    if (n < 1 || n > COLUMN_LIMIT)
        return FAIL_INPUT(file->error,
                          "this is not a solution: it has no /x or /z of a usable size");
    TRY(solution_set_columns(solution, n));
    double *values[] = {solution->x, solution->z, solution->ray};
    for (int k = 0; k < Y; k++) {
        if (vectors[k].exists && vectors[k].size != n)
            return FAIL_INPUT(file->error, "shapes disagree: %s and the other vectors",
                              dataset_shape(&vectors[k]).characters);
        TRY(dataset_read(file, &vectors[k], dataset_whole(&vectors[k]), H5T_NATIVE_DOUBLE,
                         H5P_DEFAULT, values[k]));
    }
    solution->has_point = vectors[X].exists;
    solution->has_ray = vectors[RAY].exists;
    solution->has_multipliers = vectors[Y].exists && vectors[Z].exists;
    return !solution->has_multipliers || read_multipliers(file, &vectors[Y], solution, arena);
}

static success read_table(struct file *file, struct dataset expected, hid_t type, void *values) {
    struct dataset table;
    TRY(dataset_open(file, expected.name, false, &table));
    if (!table.exists || table.shape[0] != expected.shape[0] || table.size != expected.size)
        return FAIL_INPUT(file->error, "%s is missing or has another shape",
                          dataset_shape(&expected).characters);
    return dataset_read(file, &table, dataset_whole(&table), type, H5P_DEFAULT, values);
}

static success read_intervals(struct file *file, const char *name, int64_t count,
                              struct stable_range *intervals) {
    return read_table(file, dataset_describe(name, count, RANGE_NUMBERS), H5T_NATIVE_DOUBLE,
                      intervals);
}

static success read_ranges(struct file *file, struct solution *solution) {
    struct dataset rows;
    struct ranges *ranges = &solution->ranges;
    int64_t n = solution->summary.columns;
    TRY(dataset_open(file, "/ranged_rows", false, &rows));
    if (!rows.exists)
        return OK;
    TRY(memory_check_fits((double)rows.size * 2 * sizeof(struct stable_range), rows.name,
                          file->error) &&
        solution_reserve_ranges(solution, rows.size));
    TRY(read_table(file, dataset_describe(rows.name, rows.size, 0), H5T_NATIVE_INT64,
                   ranges->rows));
    for (int64_t k = 0; k < rows.size; k++)
        if (ranges->rows[k] <= (k > 0 ? ranges->rows[k - 1] : -1) ||
            ranges->rows[k] >= solution->summary.rows)
            return FAIL_INPUT(file->error, "/ranged_rows[%" PRId64 "] is out of order or of range",
                              k);
    return read_intervals(file, "/cost_ranges", n, ranges->costs) &&
           read_intervals(file, "/bound_ranges", n, ranges->bounds) &&
           read_intervals(file, "/limit_ranges", rows.size, ranges->limits) &&
           read_table(file, dataset_describe("/ranged_row_values", rows.size, 0), H5T_NATIVE_DOUBLE,
                      ranges->activities);
}

static success read_history(struct file *file, struct history *history) {
    struct dataset table;
    TRY(dataset_open(file, "/history", false, &table));
    if (!table.exists)
        return OK;
    history->count = smaller(table.shape[0], MOST_MOMENTS);
    return read_table(file, dataset_describe(table.name, history->count, MOMENT_NUMBERS),
                      H5T_NATIVE_DOUBLE, history->moments);
}

success hdf5_read_solution(const char *path, struct solution *solution, struct error *error) {
    TRY(input_check_readable(path, error));
    struct file file;
    struct arena arena = {.error = error};
    file_enter(&file, error);
    solution->summary.rows = -1; /* unknown, unless the file says */
    success ok =
        file_open(&file, path, MPI_COMM_NULL) && attribute_check_format(&file, SOLUTION_FORMAT);
    for (int64_t i = 0; ok && summary_field(i); i++)
        ok = read_field(&file, summary_field(i), &solution->summary, &arena);
    ok = ok && read_vectors(&file, solution, &arena) && read_ranges(&file, solution) &&
         read_history(&file, &solution->history);
    arena_free(&arena);
    return file_leave(&file, ok, path);
}
