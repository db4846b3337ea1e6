#include "io/hdf5/row_names.h"

static bool append_name(void *source, int64_t row, struct text *name) {
    const struct dataset *names = source;
    if (row >= names->size)
        return true;
    struct file file;
    struct pool pool = {.error = name->error};
    file_enter(&file, name->error);
    char **texts = dataset_read_texts(&file, names, (struct range){row, 1}, &pool);
    if (texts)
        text_print(name, "%s", texts[0]);
    pool_free(&pool);
    return file_leave(&file, texts != NULL, NULL);
}

static void release(void *source) {
    const struct dataset *names = source;
    H5Idec_ref(names->type);
    H5Idec_ref(names->id);
}

bool row_names_attach(struct file *file, const struct dataset *names, struct problem *problem) {
    struct dataset *kept = pool_copy(&problem->pool, names, 1, sizeof *names);
    TRY(kept && file_check(file, H5Iinc_ref(names->id), names->name) &&
        file_check(file, H5Iinc_ref(names->type), names->name));
    problem->row_namer = (struct row_namer){kept, append_name, release};
    return true;
}
