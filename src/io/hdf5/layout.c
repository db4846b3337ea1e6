#include "io/hdf5/layout.h"

#include "io/hdf5/attribute.h"
#include "io/hdf5/hdf5_format.h"

#include <sys/resource.h>
#include <sys/statvfs.h>

enum { ALIGNMENT = 4096 };

success layout_check_room(const struct output *output, double bytes) {
    struct statvfs disk;
    struct rlimit limit;
    double room = fstatvfs(output->descriptor, &disk) == 0 && disk.f_blocks > 0
                      ? (double)disk.f_bavail * (double)disk.f_frsize
                      : 0x1p60;
    if (bytes > room)
        return FAIL(output->error, WEDGE_ERROR_ARGUMENT,
                    "%s: too large: it needs %.3g GB and the disk has %.3g GB free", output->path,
                    bytes / 1e9, room / 1e9);
    return getrlimit(RLIMIT_FSIZE, &limit) != 0 || bytes <= (double)limit.rlim_cur ||
           FAIL(output->error, WEDGE_ERROR_SYSTEM,
                "%s: cannot write: it may need %.3g MB, and files are limited to %.3g MB",
                output->path, bytes / 1e6, (double)limit.rlim_cur / 1e6);
}

success layout_create(struct file *file, const struct output *output, bool maximize) {
    hid_t access = file_keep(file, H5Pcreate(H5P_FILE_ACCESS), NULL);
    TRY(access >= 0 && file_check(file, H5Pset_alignment(access, ALIGNMENT, ALIGNMENT), NULL) &&
        file_avoid_locks(file, access));
    file->id =
        file_keep(file, H5Fcreate(output->temporary, H5F_ACC_TRUNC, H5P_DEFAULT, access), NULL);
    return file->id >= 0 && attribute_write_format(file, PROBLEM_FORMAT) &&
           attribute_write_text(file, file->id, "sense", maximize ? "maximize" : "minimize");
}

success layout_reserve(struct file *file, struct dataset dataset, hid_t type, int64_t *offset) {
    hid_t properties = file_keep(file, H5Pcreate(H5P_DATASET_CREATE), dataset.name);
    TRY(properties >= 0 &&
        file_check(file, H5Pset_alloc_time(properties, H5D_ALLOC_TIME_EARLY), dataset.name) &&
        file_check(file, H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER), dataset.name) &&
        dataset_create(file, &dataset, type, properties));
    *offset = dataset.size > 0 ? (int64_t)H5Dget_offset(dataset.id) : 0;
    return file_check(file, *offset, dataset.name);
}

success layout_sparse_group(struct file *file, const char *name, int64_t rows, int64_t columns) {
    hid_t group =
        file_keep(file, H5Gcreate2(file->id, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), name);
    return group >= 0 &&
           attribute_write(file, group, "shape", H5T_NATIVE_INT64, 2, (int64_t[]){rows, columns});
}

static success write_strings(struct file *file, struct dataset dataset, const void *texts) {
    hid_t type = text_type(file);
    return type >= 0 && dataset_write_whole(file, dataset, type, texts);
}

success layout_write_texts(struct file *file, const char *name, int64_t count, char *const *texts) {
    return write_strings(file, dataset_describe(name, count, 0), texts);
}

success layout_write_text(struct file *file, const char *name, const char *text) {
    struct dataset dataset = dataset_describe(name, 1, 0);
    dataset.dimensions = 0;
    return write_strings(file, dataset, &text);
}
