#include "io/hdf5/row_names.h"

/* A caller that goes through the rows in order gets this many names a read. */
enum { WINDOW = 4096 };

struct stored_names {
    struct dataset dataset;
    int64_t stored_count; /* of the rows that the dataset names */
    struct names later;
    struct arena arena; /* of the window */
    struct range window;
    char **texts;
};

static success move_window(struct stored_names *source, int64_t row, struct error *error) {
    bool is_next = row == source->window.first + source->window.count;
    struct range window = {row, is_next ? smaller(WINDOW, source->stored_count - row) : 1};
    struct file file;
    arena_free(&source->arena);
    source->arena.error = error;
    file_enter(&file, error);
    source->texts = dataset_read_texts(&file, &source->dataset, window, &source->arena);
    source->window = source->texts ? window : (struct range){0, 0};
    return file_leave(&file, source->texts != NULL, NULL);
}

static success append_name(void *state, int64_t row, struct text *name) {
    struct stored_names *source = state;
    int64_t later = row - source->stored_count;
    if (later >= 0) {
        text_print(name, "%s", later < source->later.count ? source->later.items[later] : "");
        return OK;
    }
    if (!source->dataset.exists)
        return OK;
    if (row < source->window.first || row >= source->window.first + source->window.count)
        TRY(move_window(source, row, name->error));
    text_print(name, "%s", source->texts[row - source->window.first]);
    return OK;
}

static void release(void *state) {
    struct stored_names *source = state;
    names_free(&source->later);
    arena_free(&source->arena);
    if (source->dataset.exists) {
        H5Idec_ref(source->dataset.type);
        H5Idec_ref(source->dataset.id);
    }
}

success row_names_attach(struct file *file, const struct dataset *names, int64_t rows,
                         struct names *later, struct problem *problem) {
    if (!names->exists && later->count == 0)
        return OK;
    struct stored_names *source = arena_allocate(&problem->arena, 1, sizeof *source);
    TRY(source);
    TRY(!names->exists || (file_check(file, H5Iinc_ref(names->id), names->name) &&
                           file_check(file, H5Iinc_ref(names->type), names->name)));
    *source = (struct stored_names){.dataset = *names, .stored_count = rows, .later = *later};
    *later = (struct names){0};
    problem->row_namer = (struct row_namer){source, append_name, release};
    return OK;
}
