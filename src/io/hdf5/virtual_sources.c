#include "io/hdf5/virtual_sources.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_SIZE = 2 * PATH_MAX };

static bool look_beside(const char *neighbour, const char *name, char path[PATH_SIZE]) {
    const char *slash = strrchr(neighbour, '/');
    snprintf(path, PATH_SIZE, "%.*s%s", slash ? (int)(slash - neighbour) + 1 : 0, neighbour, name);
    return access(path, R_OK) == 0;
}

/* HDF5 tries an absolute name as it is, and then only its last part. It looks beside the file that
 * holds the dataset, in the current folder, and beside where links to that file lead. */
static bool find_source(const char *source, const char *holder, char path[PATH_SIZE]) {
    if (strcmp(source, ".") == 0)
        return look_beside("", holder, path);
    if (source[0] == '/' && look_beside("", source, path))
        return true;
    char resolved[PATH_MAX];
    const char *name = source[0] == '/' ? strrchr(source, '/') + 1 : source;
    return look_beside(holder, name, path) || look_beside("", name, path) ||
           (realpath(holder, resolved) && look_beside(resolved, name, path));
}

static success holds_dataset(const char *path, const char *name) {
    struct file file;
    struct error ignored = {0};
    file_enter(&file, &ignored);
    success ok = file_open(&file, path, MPI_COMM_NULL) &&
                 file_keep(&file, H5Dopen2(file.id, name, H5P_DEFAULT), NULL) >= 0;
    return file_leave(&file, ok, NULL);
}

success virtual_sources_check(struct file *file, hid_t dataset, hid_t properties,
                              const char *name) {
    /* With a search path of the user's own, only HDF5 knows where the files are. */
    if (H5Pget_layout(properties) != H5D_VIRTUAL || getenv("HDF5_VDS_PREFIX"))
        return OK;
    char holder[PATH_MAX] = "", source[PATH_MAX] = "", part[PATH_MAX] = "", path[PATH_SIZE];
    size_t count = 0;
    TRY(file_check(file, H5Fget_name(dataset, holder, PATH_MAX - 1), name) &&
        file_check(file, H5Pget_virtual_count(properties, &count), name));
    for (size_t k = 0; k < count; k++) {
        TRY(file_check(file, H5Pget_virtual_filename(properties, k, source, PATH_MAX - 1), name) &&
            file_check(file, H5Pget_virtual_dsetname(properties, k, part, PATH_MAX - 1), name));
        bool is_pattern = strchr(source, '%') || strchr(part, '%');
        if (!is_pattern && !(find_source(source, holder, path) && holds_dataset(path, part)))
            return FAIL_INPUT(file->error,
                              "%s is a virtual dataset, and its source %s in %s is missing "
                              "or cannot be read",
                              name, part, source);
    }
    return OK;
}
