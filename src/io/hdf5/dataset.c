#include "io/hdf5/dataset.h"

#include "io/hdf5/texts.h"
#include "io/hdf5/virtual_sources.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static success check_filters(const struct file *file, const struct dataset *dataset) {
    int count = H5Pget_nfilters(dataset->properties);
    TRY(file_check(file, count, dataset->name));
    for (int k = 0; k < count; k++) {
        char name[64] = "";
        H5Z_filter_t filter = H5Pget_filter2(dataset->properties, (unsigned)k, NULL, &(size_t){0},
                                             NULL, sizeof name, name, NULL);
        TRY(file_check(file, filter, dataset->name));
        if (H5Zfilter_avail(filter) <= 0)
            return FAIL_INPUT(
                file->error,
                "%s needs the HDF5 filter %d (%s), which is missing; save it with gzip "
                "or LZF, or set HDF5_PLUGIN_PATH",
                dataset->name, filter, *name ? name : "unnamed");
    }
    return OK;
}

static success read_shape(struct file *file, struct dataset *dataset) {
    hid_t space = file_keep(file, H5Dget_space(dataset->id), dataset->name);
    TRY(space >= 0);
    hsize_t shape[H5S_MAX_RANK] = {1, 1};
    dataset->dimensions = H5Sget_simple_extent_dims(space, shape, NULL);
    TRY(file_check(file, dataset->dimensions, dataset->name));
    if (dataset->dimensions > 2)
        return FAIL_INPUT(file->error, "%s has %d dimensions, and may have 2 at most",
                          dataset->name, dataset->dimensions);
    if (H5Sget_simple_extent_type(space) == H5S_NULL)
        shape[0] = 0;
    if (fmax((double)shape[0], 1) * fmax((double)shape[1], 1) > 0x1p58)
        return FAIL_INPUT(file->error, "%s: too large: it is %llu x %llu", dataset->name,
                          (unsigned long long)shape[0], (unsigned long long)shape[1]);
    dataset->shape[0] = (int64_t)shape[0];
    dataset->shape[1] = (int64_t)shape[1];
    dataset->size = dataset->shape[0] * dataset->shape[1];
    return OK;
}

static success check_class(const struct file *file, const struct dataset *dataset, bool is_text) {
    H5T_class_t class = H5Tget_class(dataset->type);
    bool is_number = class == H5T_INTEGER || class == H5T_FLOAT || class == H5T_ENUM;
    return dataset->size == 0 || (is_text ? class == H5T_STRING : is_number) ||
           FAIL_INPUT(file->error, "%s must hold %s", dataset->name,
                      is_text ? "text" : "real numbers");
}

success dataset_open(struct file *file, const char *name, bool is_text, struct dataset *dataset) {
    *dataset = dataset_describe(name, 0, 0);
    htri_t exists = H5Lexists(file->id, name, H5P_DEFAULT);
    if (exists <= 0)
        return file_check(file, exists, name);
    dataset->exists = true;
    hid_t id = H5Dopen2(file->id, name, H5P_DEFAULT);
    if (id < 0)
        return file_fail(file, name, "cannot be opened as a dataset");
    dataset->id = file_keep(file, id, name);
    TRY(dataset->id >= 0);
    dataset->type = file_keep(file, H5Dget_type(id), name);
    dataset->properties = file_keep(file, H5Dget_create_plist(id), name);
    return dataset->type >= 0 && dataset->properties >= 0 && read_shape(file, dataset) &&
           check_class(file, dataset, is_text) && check_filters(file, dataset) &&
           virtual_sources_check(file, id, dataset->properties, name);
}

struct shape_text dataset_shape(const struct dataset *dataset) {
    struct shape_text text;
    char *end = text.characters;
    size_t room = sizeof text.characters;
    if (dataset->dimensions == 2)
        snprintf(end, room, "%s (%" PRId64 ", %" PRId64 ")", dataset->name, dataset->shape[0],
                 dataset->shape[1]);
    else if (dataset->dimensions == 1)
        snprintf(end, room, "%s (%" PRId64 ",)", dataset->name, dataset->shape[0]);
    else
        snprintf(end, room, "%s ()", dataset->name);
    return text;
}

struct slab dataset_part(const struct dataset *dataset, struct range range) {
    struct range only = {0, 1};
    return dataset->shape[1] == 1 ? (struct slab){range, only} : (struct slab){only, range};
}

/* The memory's space has the slab's own shape, which HDF5 maps to chunks far faster. */
static success select_slab(struct file *file, const struct dataset *dataset, struct slab slab,
                           hid_t *stored, hid_t *memory) {
    hsize_t first[] = {(hsize_t)slab.rows.first, (hsize_t)slab.columns.first};
    hsize_t count[] = {(hsize_t)slab.rows.count, (hsize_t)slab.columns.count};
    *stored = file_keep(file, H5Dget_space(dataset->id), dataset->name);
    *memory = file_keep(file, H5Screate_simple(dataset->dimensions, count, NULL), dataset->name);
    TRY(*stored >= 0 && *memory >= 0);
    if (count[0] == 0 || count[1] == 0)
        return file_check(file, H5Sselect_none(*stored), dataset->name) &&
               file_check(file, H5Sselect_none(*memory), dataset->name);
    return dataset->dimensions == 0 ||
           file_check(file, H5Sselect_hyperslab(*stored, H5S_SELECT_SET, first, NULL, count, NULL),
                      dataset->name);
}

success dataset_read(struct file *file, const struct dataset *dataset, struct slab slab, hid_t type,
                     hid_t transfer, void *values) {
    int64_t mark = file->handle_count;
    hid_t stored = 0, memory = 0;
    success ok =
        dataset->size == 0 || (select_slab(file, dataset, slab, &stored, &memory) &&
                               (H5Dread(dataset->id, type, memory, stored, transfer, values) >= 0 ||
                                file_fail(file, dataset->name, "cannot be read")));
    return file_release(file, mark) && ok;
}

static H5T_conv_ret_t refuse_fraction(H5T_conv_except_t kind, hid_t from, hid_t to, void *source,
                                      void *target, void *user) {
    (void)from, (void)to, (void)source, (void)target, (void)user;
    bool is_whole = kind != H5T_CONV_EXCEPT_TRUNCATE && kind != H5T_CONV_EXCEPT_NAN;
    return is_whole ? H5T_CONV_UNHANDLED : H5T_CONV_ABORT;
}

hid_t dataset_exact_transfer(struct file *file, hid_t type) {
    hid_t transfer = file_keep(file, H5Pcreate(H5P_DATASET_XFER), NULL);
    success ok = transfer >= 0 &&
                 (H5Tget_class(type) != H5T_INTEGER ||
                  file_check(file, H5Pset_type_conv_cb(transfer, refuse_fraction, NULL), NULL));
    return ok ? transfer : H5I_INVALID_HID;
}

void *dataset_read_whole(struct file *file, const struct dataset *dataset, hid_t type,
                         struct arena *arena) {
    size_t size = H5Tget_size(type);
    if (!memory_check_fits((double)dataset->size * (double)size, dataset_shape(dataset).characters,
                           file->error))
        return NULL;
    void *values = arena_allocate(arena, dataset->size, size);
    hid_t transfer = dataset_exact_transfer(file, type);
    success ok = values && transfer >= 0 &&
                 dataset_read(file, dataset, dataset_whole(dataset), type, transfer, values);
    return ok ? values : NULL;
}

char **dataset_read_texts(struct file *file, const struct dataset *dataset, struct range range,
                          struct arena *arena) {
    struct string_source source = {dataset->name, dataset->id, dataset->type, 0, range.count};
    hid_t memory = 0;
    if (range.count == 0)
        return arena_allocate(arena, 0, sizeof(char *));
    return select_slab(file, dataset, dataset_part(dataset, range), &source.selection, &memory)
               ? strings_read(file, &source, arena)
               : NULL;
}

struct dataset dataset_describe(const char *name, int64_t rows, int64_t columns) {
    struct dataset dataset = {.dimensions = columns > 0 ? 2 : 1,
                              .shape = {rows, larger(columns, 1)},
                              .size = rows * larger(columns, 1)};
    snprintf(dataset.name, sizeof dataset.name, "%s", name);
    return dataset;
}

success dataset_create(struct file *file, struct dataset *dataset, hid_t type, hid_t properties) {
    hsize_t shape[] = {(hsize_t)dataset->shape[0], (hsize_t)dataset->shape[1]};
    hid_t space =
        file_keep(file, H5Screate_simple(dataset->dimensions, shape, NULL), dataset->name);
    TRY(space >= 0);
    dataset->type = type;
    dataset->id = file_keep(
        file,
        H5Dcreate2(file->id, dataset->name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT),
        dataset->name);
    return dataset->id >= 0;
}

success dataset_write(struct file *file, const struct dataset *dataset, struct slab slab,
                      const void *values) {
    int64_t mark = file->handle_count;
    hid_t stored = 0, memory = 0;
    success ok =
        select_slab(file, dataset, slab, &stored, &memory) &&
        file_check(file, H5Dwrite(dataset->id, dataset->type, memory, stored, H5P_DEFAULT, values),
                   dataset->name);
    return file_release(file, mark) && ok;
}

success dataset_write_whole(struct file *file, struct dataset dataset, hid_t type,
                            const void *values) {
    return dataset_create(file, &dataset, type, H5P_DEFAULT) &&
           dataset_write(file, &dataset, dataset_whole(&dataset), values);
}

success dataset_write_vector(struct file *file, const char *name, int64_t count,
                             const double *values) {
    return dataset_write_whole(file, dataset_describe(name, count, 0), H5T_NATIVE_DOUBLE, values);
}
