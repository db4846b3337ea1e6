#include "io/hdf5/texts.h"

#include <string.h>

static char *copy_trimmed(const char *text, size_t most, struct arena *arena) {
    size_t length = text ? strnlen(text, most) : 0;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    char *copy = arena_allocate(arena, (int64_t)length + 1, 1);
    if (copy && length > 0)
        memcpy(copy, text, length);
    return copy;
}

static success read_raw(struct file *file, const struct string_source *source, void *raw) {
    if (H5Iget_type(source->id) == H5I_ATTR)
        return file_check(file, H5Aread(source->id, source->type, raw), source->name);
    hid_t memory = file_keep(file, H5Screate_simple(1, (hsize_t[]){(hsize_t)source->count}, NULL),
                             source->name);
    return memory >= 0 &&
           file_check(
               file, H5Dread(source->id, source->type, memory, source->selection, H5P_DEFAULT, raw),
               source->name);
}

char **strings_read(struct file *file, const struct string_source *source, struct arena *arena) {
    if (H5Tget_class(source->type) != H5T_STRING) {
        error_set(file->error, WEDGE_ERROR_INPUT, "%s must hold text", source->name);
        return NULL;
    }
    bool is_variable = H5Tis_variable_str(source->type) > 0;
    size_t size = is_variable ? sizeof(char *) : H5Tget_size(source->type);
    if (!memory_check_fits((double)source->count * (double)(size + 128), source->name, file->error))
        return NULL;
    char **texts = arena_allocate(arena, source->count, sizeof *texts);
    void *raw = arena_allocate(arena, source->count, size);
    if (!texts || !raw || (source->count > 0 && !read_raw(file, source, raw)))
        return NULL;
    for (int64_t k = 0; k < source->count; k++) {
        char *text = is_variable ? ((char **)raw)[k] : (char *)raw + (size_t)k * size;
        texts[k] = copy_trimmed(text, is_variable ? INT32_MAX : size, arena);
        if (is_variable)
            H5free_memory(text);
    }
    return arena_ok(arena) ? texts : NULL;
}
