/* Rank 0 lays out the file with HDF5. Every rank then writes its rows straight to their place, so
 * that a full disk on one rank is a plain error and never a stuck collective close. */
#include "io/hdf5/hdf5_format.h"
#include "io/hdf5/layout.h"

enum { NUMBERS_PER_WRITE = 1 << 21 };

enum instance_part { VALUES, INDICES, POINTERS, LOWER, UPPER, PART_COUNT };

/* Plain data, so that it can be broadcast. A part that the family lacks has no bytes. */
struct layout {
    int64_t offsets[PART_COUNT], row_bytes[PART_COUNT];
    struct output output;
};

/* Makes room for a part, of which each row has `width` items. */
static success reserve(struct file *file, struct dataset dataset, hid_t type, int64_t width,
                       enum instance_part part, struct layout *layout) {
    layout->row_bytes[part] = width * (int64_t)H5Tget_size(type);
    return layout_reserve(file, dataset, type, &layout->offsets[part]);
}

static success reserve_matrix(struct file *file, const struct instance *instance,
                              struct layout *layout) {
    int64_t m = instance->rows, width = instance->row_entries;
    if (!instance->is_sparse)
        return reserve(file, dataset_describe("/A", m, width), H5T_NATIVE_DOUBLE, width, VALUES,
                       layout);
    TRY(layout_sparse_group(file, "/A", m, instance->columns));
    TRY(reserve(file, dataset_describe("/A/data", m * width, 0), H5T_NATIVE_DOUBLE, width, VALUES,
                layout));
    TRY(reserve(file, dataset_describe("/A/indices", m * width, 0), H5T_NATIVE_INT32, width,
                INDICES, layout));
    TRY(reserve(file, dataset_describe("/A/indptr", m + 1, 0), H5T_NATIVE_INT64, 1, POINTERS,
                layout));
    /* Each row writes where it ends. The first pointer stays 0, as a new file reads. */
    layout->offsets[POINTERS] += (int64_t)sizeof(int64_t);
    return OK;
}

static success write_diagonal(struct file *file, int64_t n, const double *diagonal) {
    struct dataset q = dataset_describe("/Q", n, n);
    TRY(dataset_create(file, &q, H5T_NATIVE_DOUBLE, H5P_DEFAULT));
    for (int64_t j = 0; j < n; j++) /* the rest of a new file reads as zero */
        TRY(dataset_write(file, &q, (struct slab){{j, 1}, {j, 1}}, &diagonal[j]));
    return OK;
}

static success write_small_entries(struct file *file, const struct instance *instance) {
    int64_t n = instance->columns;
    return (!instance->linear || dataset_write_vector(file, "/c", n, instance->linear)) &&
           (!instance->lower || dataset_write_vector(file, "/lower", n, instance->lower)) &&
           (!instance->start || dataset_write_vector(file, "/x0", n, instance->start)) &&
           (!instance->diagonal || write_diagonal(file, n, instance->diagonal)) &&
           (instance->expression.length == 0 ||
            layout_write_text(file, "/objective", instance->expression.characters));
}

static success check_room(const struct instance *instance, const struct output *output) {
    double n = (double)instance->columns, entries = (double)instance->row_entries;
    double row_bytes = instance->is_sparse ? 12 * entries + 24 : 8 * entries + 16;
    double bytes =
        (double)instance->rows * row_bytes + (instance->diagonal ? 8 * n * n : 0) + 32 * n + 65536;
    return layout_check_room(output, bytes);
}

static success lay_out(const struct instance *instance, const char *path, struct layout *layout,
                       struct error *error) {
    TRY(output_open(&layout->output, path, error) && check_room(instance, &layout->output));
    struct file file;
    int64_t m = instance->rows;
    file_enter(&file, error);
    success ok =
        layout_create(&file, &layout->output, instance->maximize) &&
        write_small_entries(&file, instance) && reserve_matrix(&file, instance, layout) &&
        reserve(&file, dataset_describe("/b", m, 0), H5T_NATIVE_DOUBLE, 1, UPPER, layout) &&
        (!instance->has_row_lower ||
         reserve(&file, dataset_describe("/b_lower", m, 0), H5T_NATIVE_DOUBLE, 1, LOWER, layout));
    return file_leave_written(&file, ok, path);
}

static void make_rows(const struct instance *instance, struct range rows, void *const *parts) {
    int64_t width = instance->row_entries;
    for (int64_t i = 0; i < rows.count; i++) {
        struct generated_row row = {
            (double *)parts[VALUES] + i * width,
            instance->is_sparse ? (int32_t *)parts[INDICES] + i * width : NULL, 0, 0};
        instance_row(instance, rows.first + i, &row);
        ((int64_t *)parts[POINTERS])[i] = (rows.first + i + 1) * width;
        ((double *)parts[LOWER])[i] = row.lower;
        ((double *)parts[UPPER])[i] = row.upper;
    }
}

static success write_rows(const struct instance *instance, struct range own, struct layout *layout,
                          struct arena *arena) {
    int64_t at_once =
        smaller(own.count, larger(1, NUMBERS_PER_WRITE / (instance->row_entries + 3)));
    void *parts[PART_COUNT];
    for (int part = 0; part < PART_COUNT; part++)
        parts[part] = arena_allocate(arena, at_once, (size_t)larger(layout->row_bytes[part], 8));
    TRY(arena_ok(arena));
    for (int64_t done = 0; done < own.count; done += at_once) {
        struct range rows = {own.first + done, smaller(at_once, own.count - done)};
        make_rows(instance, rows, parts);
        for (int part = 0; part < PART_COUNT; part++)
            TRY(output_write_at(&layout->output, parts[part], rows.count * layout->row_bytes[part],
                                layout->offsets[part] + rows.first * layout->row_bytes[part]));
    }
    return OK;
}

success hdf5_write_instance(const struct comm *comm, const struct instance *instance,
                            const char *path) {
    struct layout layout = {.output = {.descriptor = -1}};
    struct arena arena = {.error = comm->error};
    success ok =
        comm_agree(comm, comm->rank != 0 || lay_out(instance, path, &layout, comm->error)) &&
        comm_broadcast(comm, &layout, 1, sizeof layout);
    if (ok) {
        ok = (comm->rank == 0 || output_join(&layout.output, path, comm->error)) &&
             write_rows(instance, comm_own_range(comm, instance->rows), &layout, &arena);
        ok = comm_agree(comm, output_close(&layout.output) && ok);
    }
    arena_free(&arena);
    return comm_agree(comm, comm->rank == 0 ? output_finish(&layout.output, ok) : ok);
}
