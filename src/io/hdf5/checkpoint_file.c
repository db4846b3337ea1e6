#include "io/hdf5/checkpoint_file.h"

#include "io/hdf5/attribute.h"
#include "io/hdf5/seal.h"
#include "io/input.h"
#include "io/output.h"

#include <stdio.h>

enum { COUNT_KEYS = 3 };
static const char *const count_keys[COUNT_KEYS] = {"sweeps", "steps", "nodes"};

static hid_t type_of(const struct archive_array *array) {
    return array->is_whole ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
}

static success write_array(struct file *file, hid_t group, hid_t links,
                           const struct archive_array *array) {
    int64_t mark = file->handle_count;
    hid_t space =
        file_keep(file, H5Screate_simple(1, (hsize_t[]){(hsize_t)array->count}, NULL), array->name);
    TRY(space >= 0);
    hid_t id = file_keep(
        file,
        H5Dcreate2(group, array->name, type_of(array), space, links, H5P_DEFAULT, H5P_DEFAULT),
        array->name);
    return id >= 0 &&
           file_check(file,
                      H5Dwrite(id, type_of(array), H5S_ALL, H5S_ALL, H5P_DEFAULT, array->items),
                      array->name) &&
           file_release(file, mark);
}

static success write_contents(struct file *file, const struct checkpoint_label *label,
                              const struct archive *state) {
    const int64_t counts[COUNT_KEYS] = {label->sweeps, label->steps, label->nodes};
    TRY(attribute_write_format(file, CHECKPOINT_FORMAT));
    TRY(attribute_write_text(file, file->id, "fingerprint", label->fingerprint.digits));
    TRY(attribute_write_text(file, file->id, "method", label->method));
    for (int k = 0; k < COUNT_KEYS; k++)
        TRY(attribute_write(file, file->id, count_keys[k], H5T_NATIVE_INT64, 1, &counts[k]));
    hid_t group = file_keep(
        file, H5Gcreate2(file->id, "state", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), "/state");
    hid_t links = file_keep(file, H5Pcreate(H5P_LINK_CREATE), NULL);
    TRY(group >= 0 && links >= 0 &&
        file_check(file, H5Pset_create_intermediate_group(links, true), NULL));
    for (int64_t k = 0; k < state->count; k++)
        TRY(write_array(file, group, links, &state->arrays[k]));
    return OK;
}

success checkpoint_file_write(const char *path, const struct checkpoint_label *label,
                              const struct archive *state, struct error *error) {
    struct text bytes = {.error = error};
    struct file file;
    file_enter(&file, error);
    success ok = file_create_in_memory(&file) && write_contents(&file, label, state) &&
                 file_take_image(&file, &bytes);
    ok = file_leave_written(&file, ok, path) && seal_append(&bytes) &&
         output_whole_file(path, bytes.characters, bytes.length, error);
    text_free(&bytes);
    return ok;
}

struct state_reader {
    struct file *file;
    struct archive *state;
};

static success read_array(const struct state_reader *reader, hid_t id, const char *name) {
    struct file *file = reader->file;
    hid_t type = file_keep(file, H5Dget_type(id), name),
          space = file_keep(file, H5Dget_space(id), name);
    TRY(type >= 0 && space >= 0);
    const struct archive_array *array =
        archive_append(reader->state, name, H5Tget_class(type) == H5T_INTEGER,
                       H5Sget_simple_extent_npoints(space));
    return array &&
           file_check(file,
                      H5Dread(id, type_of(array), H5S_ALL, H5S_ALL, H5P_DEFAULT, array->items),
                      name);
}

static herr_t visit_link(hid_t group, const char *name, const H5L_info_t *link, void *user) {
    (void)link;
    const struct state_reader *reader = user;
    int64_t mark = reader->file->handle_count;
    hid_t id = file_keep(reader->file, H5Oopen(group, name, H5P_DEFAULT), name);
    success ok = id >= 0 && (H5Iget_type(id) != H5I_DATASET || read_array(reader, id, name));
    return file_release(reader->file, mark) && ok ? 0 : -1;
}

static success read_label(struct file *file, struct checkpoint_label *label, struct arena *arena) {
    int64_t *counts[COUNT_KEYS] = {&label->sweeps, &label->steps, &label->nodes};
    const char *fingerprint = "", *method = "";
    TRY(attribute_read_text(file, file->id, "fingerprint", arena, &fingerprint));
    TRY(attribute_read_text(file, file->id, "method", arena, &method));
    snprintf(label->fingerprint.digits, sizeof label->fingerprint.digits, "%s", fingerprint);
    snprintf(label->method, sizeof label->method, "%s", method);
    for (int k = 0; k < COUNT_KEYS; k++) {
        double count = 0;
        TRY(attribute_read_numbers(file, file->id, count_keys[k], 1, &count));
        *counts[k] = count > 0 && count < 0x1p62 ? (int64_t)count : 0;
    }
    return OK;
}

success checkpoint_file_read(const char *path, struct checkpoint_label *label,
                             struct archive *state, struct error *error) {
    bool is_sealed = false;
    TRY(input_check_readable(path, error) && seal_check(path, &is_sealed, error));
    if (!is_sealed) /* HDF5 may crash on damaged bytes, so it never sees them */
        return FAIL_INPUT(error,
                          "%s: a damaged checkpoint, or none of wedge_format %d: it does not end "
                          "in its own checksum; remove it to start afresh",
                          path, CHECKPOINT_FORMAT);
    struct file file;
    file_enter(&file, error);
    success ok =
        file_open(&file, path, MPI_COMM_NULL) && attribute_check_format(&file, CHECKPOINT_FORMAT) &&
        read_label(&file, label, &state->arena) &&
        file_check(&file,
                   H5Lvisit_by_name(file.id, "state", H5_INDEX_NAME, H5_ITER_INC, visit_link,
                                    &(struct state_reader){&file, state}, H5P_DEFAULT),
                   "/state");
    return file_leave(&file, ok, path);
}
