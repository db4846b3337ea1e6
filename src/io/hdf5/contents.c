#include "io/hdf5/contents.h"

#include "core/text.h"
#include "io/hdf5/attribute.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum entry_extent { PER_ROW, PER_COLUMN, SINGLE, ANY_LENGTH };

static const struct entry_rule {
    const char *name;
    enum entry_extent extent;
    bool is_text, may_be_scalar;
} rules[ENTRY_COUNT] = {
    [ENTRY_B] = {"/b", PER_ROW, false, true},
    [ENTRY_B_LOWER] = {"/b_lower", PER_ROW, false, true},
    [ENTRY_ROW_NAMES] = {"/row_names", PER_ROW, true, false},
    [ENTRY_C] = {"/c", PER_COLUMN, false, false},
    [ENTRY_X0] = {"/x0", PER_COLUMN, false, false},
    [ENTRY_COLUMN_NAMES] = {"/column_names", PER_COLUMN, true, false},
    [ENTRY_LOWER] = {"/lower", PER_COLUMN, false, true},
    [ENTRY_UPPER] = {"/upper", PER_COLUMN, false, true},
    [ENTRY_INTEGER] = {"/integer", PER_COLUMN, false, true},
    [ENTRY_OFFSET] = {"/offset", SINGLE, false, true},
    [ENTRY_OBJECTIVE] = {"/objective", SINGLE, true, true},
    [ENTRY_SENSE] = {"/sense", SINGLE, true, true},
    [ENTRY_CONSTRAINTS] = {"/constraints", ANY_LENGTH, true, false},
    [ENTRY_Q] = {"/q", PER_COLUMN, false, false},
};

static success open_part(struct file *file, const char *group, const char *part,
                         struct dataset *dataset) {
    char name[sizeof dataset->name];
    snprintf(name, sizeof name, "%.8s/%s", group, part);
    TRY(dataset_open(file, name, false, dataset));
    if (!dataset->exists)
        return FAIL_INPUT(file->error, "%s is missing; a CSR group holds data, indices and indptr",
                          name);
    return dataset_is_vector(dataset) ||
           FAIL_INPUT(file->error, "%s must be a vector", dataset_shape(dataset).characters);
}

/* A square CSC matrix would pass for its transpose, so the marks that writers leave are heeded. */
static success check_not_by_columns(struct file *file, hid_t group, const char *name) {
    static const char *const marks[] = {"format", "h5sparse_format", "encoding-type"};
    struct arena arena = {.error = file->error};
    const char *format = "";
    success ok = OK;
    for (int64_t k = 0; ok && k < COUNT_OF(marks); k++)
        ok = attribute_read_text(file, group, marks[k], &arena, &format) &&
             (strncmp(format, "csc", 3) != 0 ||
              FAIL_INPUT(file->error, "%s is in CSC form; save it as CSR", name));
    arena_free(&arena);
    return ok;
}

static success open_sparse(struct file *file, hid_t group, const char *name,
                           struct matrix *matrix) {
    double shape[2] = {NAN, NAN};
    TRY(check_not_by_columns(file, group, name));
    TRY(open_part(file, name, "data", &matrix->data) &&
        open_part(file, name, "indices", &matrix->indices) &&
        open_part(file, name, "indptr", &matrix->pointers));
    TRY(attribute_read_numbers(file, group, "shape", 2, shape));
    for (int k = 0; k < 2; k++)
        if (!(shape[k] >= 0 && shape[k] < 0x1p53 && shape[k] == floor(shape[k])))
            return FAIL_INPUT(file->error, "%s needs an attribute shape: its rows and columns",
                              name);
    matrix->is_sparse = true;
    matrix->whole = dataset_describe(name, 0, 1);
    matrix->whole.exists = true;
    matrix->whole.shape[0] = (int64_t)shape[0];
    matrix->whole.shape[1] = (int64_t)shape[1];
    if (matrix->pointers.size != matrix->whole.shape[0] + 1)
        return FAIL_INPUT(
            file->error, "shapes disagree: %s must have one entry more than %s has rows",
            dataset_shape(&matrix->pointers).characters, dataset_shape(&matrix->whole).characters);
    return matrix->data.size == matrix->indices.size ||
           FAIL_INPUT(file->error, "shapes disagree: %s and %s",
                      dataset_shape(&matrix->data).characters,
                      dataset_shape(&matrix->indices).characters);
}

static success open_matrix(struct file *file, const char *name, struct matrix *matrix) {
    hid_t group = H5Gopen2(file->id, name, H5P_DEFAULT);
    if (group >= 0)
        return file_keep(file, group, name) >= 0 && open_sparse(file, group, name, matrix);
    TRY(dataset_open(file, name, false, &matrix->whole));
    return !matrix->whole.exists || matrix->whole.dimensions == 2 || matrix->whole.size == 1 ||
           FAIL_INPUT(file->error, "%s must be a matrix", dataset_shape(&matrix->whole).characters);
}

/* Whether the entry tells its length, as a scalar for a whole vector does not. */
static bool tells_length(const struct contents *contents, int kind) {
    const struct dataset *entry = &contents->entries[kind];
    return entry->exists && !(rules[kind].may_be_scalar && entry->size == 1);
}

static bool shapes_fit(const struct contents *contents, int64_t rows, int64_t columns) {
    const struct dataset *q = &contents->q.whole;
    if (!(!q->exists || (q->shape[0] == columns && q->shape[1] == columns)))
        return false;
    for (int kind = 0; kind < ENTRY_COUNT; kind++) {
        const struct dataset *entry = &contents->entries[kind];
        int64_t wanted[] = {
            [PER_ROW] = rows, [PER_COLUMN] = columns, [SINGLE] = 1, [ANY_LENGTH] = entry->size};
        bool names_all_rows = kind == ENTRY_ROW_NAMES &&
                              entry->size == rows + contents->entries[ENTRY_CONSTRAINTS].size;
        if (!(!tells_length(contents, kind) ||
              (dataset_is_vector(entry) &&
               (entry->size == wanted[rules[kind].extent] || names_all_rows))))
            return false;
    }
    return true;
}

static success fail_shapes(const struct file *file, const struct contents *contents) {
    struct text shapes = {.error = file->error};
    const struct dataset *all[ENTRY_COUNT + 2] = {&contents->a.whole, &contents->q.whole};
    for (int kind = 0; kind < ENTRY_COUNT; kind++)
        all[kind + 2] = &contents->entries[kind];
    for (int64_t k = 0; k < COUNT_OF(all); k++)
        if (all[k]->exists)
            text_print(&shapes, "%s%s", shapes.length > 0 ? ", " : "",
                       dataset_shape(all[k]).characters);
    error_set(file->error, WEDGE_ERROR_INPUT, "shapes disagree: %s%s",
              shapes.characters ? shapes.characters : "",
              contents->a.whole.exists ? "" : ", and there is no /A");
    text_free(&shapes);
    return FAILED;
}

static success settle_sizes(const struct file *file, struct contents *contents) {
    const struct dataset *a = &contents->a.whole;
    contents->rows = a->exists ? a->shape[0] : 0;
    contents->columns = contents->q.whole.exists ? contents->q.whole.shape[0] : -1;
    for (int kind = 0; kind < ENTRY_COUNT; kind++)
        if (rules[kind].extent == PER_COLUMN && tells_length(contents, kind))
            contents->columns = contents->entries[kind].size;
    contents->columns = a->exists ? a->shape[1] : contents->columns;
    bool has_limit = contents->entries[ENTRY_B].size + contents->entries[ENTRY_B_LOWER].size > 0;
    if (shapes_fit(contents, contents->rows, contents->columns) && (a->exists || !has_limit))
        return OK;
    if (!a->exists || contents->a.is_sparse || !shapes_fit(contents, a->shape[1], a->shape[0]))
        return fail_shapes(file, contents);
    contents->is_transposed = true;
    contents->rows = a->shape[1];
    contents->columns = a->shape[0];
    return OK;
}

static success refuse_beside_m(const struct file *file, const struct dataset *entry) {
    return !entry->exists ||
           FAIL_INPUT(file->error,
                      "/M and /q make a complementarity problem, which cannot also have %s",
                      entry->name);
}

/* Either of /M and /q alone is an unknown entry if the file holds another kind of problem. */
static success open_complementarity(struct file *file, struct contents *contents) {
    struct dataset *entries = contents->entries;
    htri_t has_m = H5Lexists(file->id, "/M", H5P_DEFAULT),
           has_q = H5Lexists(file->id, "/q", H5P_DEFAULT);
    TRY(file_check(file, has_m, "/M") && file_check(file, has_q, "/q"));
    bool has_other = contents->a.whole.exists || contents->q.whole.exists ||
                     entries[ENTRY_C].exists || entries[ENTRY_OBJECTIVE].exists ||
                     entries[ENTRY_CONSTRAINTS].exists;
    if (!has_m || !has_q)
        return has_other || has_m == has_q ||
               FAIL_INPUT(file->error, "%s is missing; a complementarity problem holds /M and /q",
                          has_m ? "/q" : "/M");
    TRY(refuse_beside_m(file, &contents->a.whole) && refuse_beside_m(file, &contents->q.whole));
    for (int kind = 0; kind < ENTRY_Q; kind++)
        if (kind != ENTRY_X0 && kind != ENTRY_ROW_NAMES && kind != ENTRY_COLUMN_NAMES)
            TRY(refuse_beside_m(file, &entries[kind]));
    contents->is_complementarity = true;
    TRY(open_matrix(file, "/M", &contents->a) &&
        dataset_open(file, "/q", false, &entries[ENTRY_Q]));
    return contents->a.whole.shape[0] == contents->a.whole.shape[1] ||
           FAIL_INPUT(file->error, "%s must be square",
                      dataset_shape(&contents->a.whole).characters);
}

success contents_open(struct file *file, struct contents *contents) {
    *contents = (struct contents){0};
    TRY(open_matrix(file, "/A", &contents->a) && open_matrix(file, "/Q", &contents->q));
    for (int kind = 0; kind < ENTRY_Q; kind++)
        TRY(dataset_open(file, rules[kind].name, rules[kind].is_text, &contents->entries[kind]));
    TRY(open_complementarity(file, contents) && settle_sizes(file, contents));
    return contents->rows == 0 || contents->is_complementarity ||
           contents->entries[ENTRY_B].exists || contents->entries[ENTRY_B_LOWER].exists ||
           FAIL_INPUT(file->error, "/A has neither limit: give /b, /b_lower or both");
}

struct unknown_entries {
    bool is_complementarity;
    struct text list;
};

static herr_t note_if_unknown(hid_t group, const char *name, const H5L_info_t *link, void *state) {
    (void)group;
    (void)link;
    struct unknown_entries *unknown = state;
    struct text *text = &unknown->list;
    bool is_known =
        strcmp(name, "A") == 0 || strcmp(name, "Q") == 0 ||
        (unknown->is_complementarity && (strcmp(name, "M") == 0 || strcmp(name, "q") == 0));
    for (int kind = 0; kind < ENTRY_Q; kind++)
        is_known |= strcmp(name, rules[kind].name + 1) == 0;
    if (!is_known && text->length < ERROR_MESSAGE_SIZE / 2)
        text_print(text, "%s/%s", text->length > 0 ? ", " : "", name);
    return 0;
}

success contents_note(struct file *file, const struct contents *contents, const char *path,
                      const struct log *log) {
    struct unknown_entries unknown = {contents->is_complementarity, {.error = file->error}};
    success ok =
        file_check(
            file, H5Literate(file->id, H5_INDEX_NAME, H5_ITER_INC, NULL, note_if_unknown, &unknown),
            "/") &&
        !unknown.list.failed;
    if (ok && unknown.list.length > 0)
        log_line(log, WEDGE_NOTE, "%s: unknown entries are left alone: %s", path,
                 unknown.list.characters);
    if (ok && contents->is_transposed)
        log_line(log, WEDGE_NOTE,
                 "%s: /A is read as transposed: %" PRId64 " rows, %" PRId64 " columns", path,
                 contents->rows, contents->columns);
    text_free(&unknown.list);
    return ok;
}
