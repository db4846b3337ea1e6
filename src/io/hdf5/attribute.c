#include "io/hdf5/attribute.h"

#include "io/hdf5/texts.h"

#include <inttypes.h>
#include <math.h>

/* Leaves `source->id` negative if the attribute is missing. */
static success open_attribute(struct file *file, hid_t owner, const char *name, int64_t count,
                              struct string_source *source) {
    *source = (struct string_source){.name = name, .id = H5I_INVALID_HID, .count = count};
    htri_t exists = H5Aexists(owner, name);
    if (exists <= 0)
        return file_check(file, exists, name);
    source->id = file_keep(file, H5Aopen(owner, name, H5P_DEFAULT), name);
    TRY(source->id >= 0);
    source->type = file_keep(file, H5Aget_type(source->id), name);
    hid_t space = file_keep(file, H5Aget_space(source->id), name);
    TRY(source->type >= 0 && space >= 0);
    return H5Sget_simple_extent_npoints(space) == count ||
           FAIL_INPUT(file->error, "the attribute %s must hold %" PRId64 " value%s", name, count,
                      count == 1 ? "" : "s");
}

success attribute_read_numbers(struct file *file, hid_t owner, const char *name, int64_t count,
                               double *values) {
    struct string_source source;
    TRY(open_attribute(file, owner, name, count, &source));
    return source.id < 0 || H5Aread(source.id, H5T_NATIVE_DOUBLE, values) >= 0 ||
           FAIL_INPUT(file->error, "the attribute %s must hold numbers", name);
}

success attribute_read_text(struct file *file, hid_t owner, const char *name, struct arena *arena,
                            const char **text) {
    struct string_source source;
    TRY(open_attribute(file, owner, name, 1, &source));
    if (source.id < 0)
        return OK;
    char **texts = strings_read(file, &source, arena);
    TRY(texts);
    *text = texts[0];
    return OK;
}

success attribute_write(struct file *file, hid_t owner, const char *name, hid_t type, int64_t count,
                        const void *values) {
    hid_t space =
        file_keep(file, H5Screate_simple(count > 1, (hsize_t[]){(hsize_t)count}, NULL), name);
    TRY(space >= 0);
    hid_t id =
        file_keep(file, H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT), name);
    return id >= 0 && file_check(file, H5Awrite(id, type, values), name);
}

hid_t text_type(struct file *file) {
    hid_t type = file_keep(file, H5Tcopy(H5T_C_S1), NULL);
    success ok = type >= 0 && file_check(file, H5Tset_size(type, H5T_VARIABLE), NULL) &&
                 file_check(file, H5Tset_cset(type, H5T_CSET_UTF8), NULL);
    return ok ? type : H5I_INVALID_HID;
}

success attribute_write_text(struct file *file, hid_t owner, const char *name, const char *text) {
    hid_t type = text_type(file);
    return type >= 0 && attribute_write(file, owner, name, type, 1, &text);
}

success attribute_check_format(struct file *file, int newest) {
    double version = 1;
    TRY(attribute_read_numbers(file, file->id, "wedge_format", 1, &version));
    if (version > newest)
        return FAIL_INPUT(file->error,
                          "wedge_format is %g, and this wedge reads up to %d; use a newer wedge",
                          version, newest);
    return (version >= 1 && version == floor(version)) ||
           FAIL_INPUT(file->error, "wedge_format is %g, which is no version", version);
}

success attribute_write_format(struct file *file, int version) {
    return attribute_write(file, file->id, "wedge_format", H5T_NATIVE_INT, 1, &version);
}
