#include "io/row_labels.h"

static success append_label(void *source, int64_t row, struct text *name) {
    const struct names *labels = source;
    if (row < labels->count)
        text_print(name, "%s", labels->items[row]);
    return OK;
}

static void release_labels(void *source) {
    names_free(source);
}

success row_labels_attach(struct problem *problem, struct names *labels) {
    struct names *kept = arena_copy(&problem->arena, labels, 1, sizeof *labels);
    TRY(kept);
    *labels = (struct names){0};
    problem->row_namer = (struct row_namer){kept, append_label, release_labels};
    return OK;
}
