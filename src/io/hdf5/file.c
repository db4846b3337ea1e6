#include "io/hdf5/file.h"

#include "core/memory.h"
#include "io/hdf5/lzf_filter.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CAUSE_SIZE = 200, MEMORY_INCREMENT = 1 << 16 };

void file_enter(struct file *file, struct error *error) {
    *file = (struct file){.id = H5I_INVALID_HID, .error = error};
    /* If these fail, HDF5 only stays talkative. */
    if (H5Eget_auto2(H5E_DEFAULT, &file->caller_printer, &file->caller_printer_data) >= 0)
        H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

success file_release(struct file *file, int64_t mark) {
    success ok = OK;
    while (file->handle_count > mark)
        ok &= H5Idec_ref(file->handles[--file->handle_count]) >= 0 ||
              file_fail(file, NULL, "cannot close");
    return ok;
}

success file_leave(struct file *file, success ok, const char *path) {
    ok &= file_release(file, 0);
    free(file->handles);
    if (file->caller_printer)
        H5Eset_auto2(H5E_DEFAULT, file->caller_printer, file->caller_printer_data);
    if (!ok)
        error_locate(file->error, path);
    return ok;
}

success file_leave_written(struct file *file, success ok, const char *path) {
    ok = file_leave(file, ok, path);
    if (!ok && file->error->code == WEDGE_ERROR_INPUT)
        file->error->code = WEDGE_ERROR_SYSTEM;
    return ok;
}

static herr_t note_innermost(unsigned depth, const H5E_error2_t *entry, void *cause) {
    if (depth == 0 && entry->desc)
        snprintf(cause, CAUSE_SIZE, "%.*s", (int)strcspn(entry->desc, "\n"), entry->desc);
    return 0;
}

success file_fail(const struct file *file, const char *name, const char *what) {
    char cause[CAUSE_SIZE] = "unknown cause";
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_innermost, cause);
    return FAIL_INPUT(file->error, "%s%s%s: %s", name ? name : "", name ? ": " : "", what, cause);
}

success file_check(const struct file *file, int64_t result, const char *name) {
    return result >= 0 || file_fail(file, name, "HDF5 cannot handle it");
}

hid_t file_keep(struct file *file, hid_t handle, const char *name) {
    if (!file_check(file, handle, name))
        return H5I_INVALID_HID;
    if (!array_reserve(&file->handles, &file->handle_capacity, file->handle_count + 1,
                       sizeof handle, file->error)) {
        H5Idec_ref(handle);
        return H5I_INVALID_HID;
    }
    return file->handles[file->handle_count++] = handle;
}

success file_avoid_locks(const struct file *file, hid_t access) {
    return file_check(file, H5Pset_file_locking(access, false, true), NULL);
}

success file_open(struct file *file, const char *path, MPI_Comm communicator) {
    hid_t access = file_keep(file, H5Pcreate(H5P_FILE_ACCESS), NULL);
    TRY(access >= 0 && file_check(file, lzf_filter_register(), NULL));
    TRY(file_avoid_locks(file, access));
    if (communicator != MPI_COMM_NULL)
        TRY(file_check(file, H5Pset_fapl_mpio(access, communicator, MPI_INFO_NULL), NULL));
    hid_t id = H5Fopen(path, H5F_ACC_RDONLY, access);
    if (id < 0)
        return file_fail(file, NULL, "not a whole HDF5 file");
    file->id = file_keep(file, id, NULL);
    return file->id >= 0;
}

success file_create_in_memory(struct file *file) {
    hid_t access = file_keep(file, H5Pcreate(H5P_FILE_ACCESS), NULL);
    TRY(access >= 0 && file_check(file, H5Pset_fapl_core(access, MEMORY_INCREMENT, false), NULL));
    /* HDF5 looks for the name on disk first, so it is one that cannot be there. */
    file->id =
        file_keep(file, H5Fcreate("/dev/null/wedge", H5F_ACC_TRUNC, H5P_DEFAULT, access), NULL);
    return file->id >= 0;
}

success file_take_image(struct file *file, struct text *bytes) {
    TRY(file_check(file, H5Fflush(file->id, H5F_SCOPE_GLOBAL), NULL));
    ssize_t size = H5Fget_file_image(file->id, NULL, 0);
    TRY(file_check(file, size, NULL) &&
        array_reserve(&bytes->characters, &bytes->capacity, size + 1, 1, file->error));
    bytes->length = size;
    return file_check(file, H5Fget_file_image(file->id, bytes->characters, (size_t)size), NULL);
}
