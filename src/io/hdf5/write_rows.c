#include "io/hdf5/write_rows.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { FLUSHED_AT = 1 << 20 };

/* As the problem gives it: reading the file makes it distinct. */
static success name_row(const struct problem *problem, int64_t row, struct text *name,
                        bool *is_default) {
    char default_name[24];
    snprintf(default_name, sizeof default_name, "r%" PRId64, row + 1);
    name->length = 0;
    TRY(problem->row_namer.append(problem->row_namer.source, row, name));
    if (name->length == 0)
        text_print(name, "%s", default_name);
    TRY(!name->failed);
    *is_default = strcmp(name->characters, default_name) == 0;
    return OK;
}

static success measure_names(const struct problem *problem, int64_t *size, struct error *error) {
    struct text name = {.error = error};
    bool ok = OK, has_names = false, is_default = true;
    for (int64_t i = 0; ok && problem->row_namer.source && i < problem->rows; i++) {
        ok = name_row(problem, i, &name, &is_default);
        has_names |= !is_default;
        *size = larger(*size, name.length);
    }
    *size = has_names ? *size : 0;
    text_free(&name);
    return ok;
}

success rows_measure(const struct export *export, struct row_layout *layout) {
    const struct problem *problem = export->problem;
    struct row row;
    *layout = (struct row_layout){.is_dense = export->is_dense && problem->rows > 0,
                                  .has_upper = !problem->is_complementarity};
    row_stream_rewind_to(export->rows, (struct range){0, layout->is_dense ? 0 : problem->columns});
    for (int64_t i = 0; i < problem->rows; i++) {
        TRY(row_stream_next(export->rows, &row));
        layout->entry_count += row.count;
        layout->has_lower |= isfinite(row.lower) && !problem->is_complementarity;
    }
    return measure_names(problem, &layout->name_size, export->error);
}

double rows_bytes(const struct problem *problem, const struct row_layout *layout) {
    int64_t each = (layout->is_dense ? 8 * problem->columns : 8) + 16 + layout->name_size;
    return (double)problem->rows * (double)each + 12 * (double)layout->entry_count;
}

static success reserve_part(struct file *file, const char *group, const char *part, int64_t count,
                            hid_t type, int64_t *offset) {
    char name[32];
    snprintf(name, sizeof name, "%s/%s", group, part);
    return layout_reserve(file, dataset_describe(name, count, 0), type, offset);
}

static success reserve_names(struct file *file, int64_t rows, struct row_layout *layout) {
    hid_t type = file_keep(file, H5Tcopy(H5T_C_S1), NULL);
    return type >= 0 && file_check(file, H5Tset_size(type, (size_t)layout->name_size), NULL) &&
           file_check(file, H5Tset_strpad(type, H5T_STR_NULLPAD), NULL) &&
           file_check(file, H5Tset_cset(type, H5T_CSET_UTF8), NULL) &&
           reserve_part(file, "", "row_names", rows, type, &layout->offsets[PART_NAMES]);
}

success rows_reserve(struct file *file, const struct problem *problem, struct row_layout *layout) {
    const char *matrix = problem->is_complementarity ? "/M" : "/A";
    int64_t m = problem->rows, count = layout->entry_count, *offsets = layout->offsets;
    if (layout->is_dense)
        TRY(layout_reserve(file, dataset_describe(matrix, m, problem->columns), H5T_NATIVE_DOUBLE,
                           &offsets[PART_VALUES]));
    else
        TRY(layout_sparse_group(file, matrix, m, problem->columns) &&
            reserve_part(file, matrix, "data", count, H5T_NATIVE_DOUBLE, &offsets[PART_VALUES]) &&
            reserve_part(file, matrix, "indices", count, H5T_NATIVE_INT32,
                         &offsets[PART_INDICES]) &&
            reserve_part(file, matrix, "indptr", m + 1, H5T_NATIVE_INT64, &offsets[PART_POINTERS]));
    return (!layout->has_lower ||
            reserve_part(file, "", "b_lower", m, H5T_NATIVE_DOUBLE, &offsets[PART_LOWER])) &&
           (!layout->has_upper ||
            reserve_part(file, "", "b", m, H5T_NATIVE_DOUBLE, &offsets[PART_UPPER])) &&
           (layout->name_size == 0 || reserve_names(file, m, layout));
}

/* What is still to be written of each part, and where it goes. */
struct spools {
    struct text bytes[ROW_PARTS];
    int64_t offsets[ROW_PARTS];
    struct text name;
    char *blank; /* room for a dense row or a name */
    int64_t entry_count;
};

static void spool(struct spools *spools, enum row_part part, const void *items, int64_t count,
                  size_t size) {
    text_append(&spools->bytes[part], items, count * (int64_t)size);
}

static success flush(struct spools *spools, struct output *output, int64_t least) {
    for (int part = 0; part < ROW_PARTS; part++) {
        struct text *bytes = &spools->bytes[part];
        TRY(!bytes->failed);
        if (bytes->length < least)
            continue;
        TRY(output_write_at(output, bytes->characters, bytes->length, spools->offsets[part]));
        spools->offsets[part] += bytes->length;
        bytes->length = 0;
    }
    return OK;
}

static void spool_entries(struct spools *spools, struct row row, int64_t dense_width) {
    if (dense_width > 0) {
        double *dense = memset(spools->blank, 0, (size_t)dense_width * sizeof *dense);
        for (int64_t k = 0; k < row.count; k++)
            dense[row.columns[k]] = row.values[k];
        spool(spools, PART_VALUES, dense, dense_width, sizeof *dense);
        return;
    }
    spools->entry_count += row.count;
    spool(spools, PART_VALUES, row.values, row.count, sizeof *row.values);
    spool(spools, PART_INDICES, row.columns, row.count, sizeof *row.columns);
    spool(spools, PART_POINTERS, &spools->entry_count, 1, sizeof spools->entry_count);
}

static success spool_row(struct spools *spools, const struct export *export,
                         const struct row_layout *layout, int64_t i) {
    struct row row;
    TRY(row_stream_next(export->rows, &row));
    spool_entries(spools, row, layout->is_dense ? export->problem->columns : 0);
    spool(spools, PART_LOWER, &row.lower, layout->has_lower, sizeof row.lower);
    spool(spools, PART_UPPER, &row.upper, layout->has_upper, sizeof row.upper);
    if (layout->name_size > 0) {
        TRY(name_row(export->problem, i, &spools->name, &(bool){false}));
        strncpy(spools->blank, spools->name.characters, (size_t)layout->name_size);
        spool(spools, PART_NAMES, spools->blank, layout->name_size, 1);
    }
    return flush(spools, export->output, FLUSHED_AT);
}

success rows_write(const struct export *export, const struct row_layout *layout) {
    struct arena arena = {.error = export->error};
    struct spools spools = {.name = {.error = export->error}};
    spools.blank =
        arena_allocate(&arena, larger(8 * export->problem->columns, layout->name_size), 1);
    for (int part = 0; part < ROW_PARTS; part++) {
        spools.bytes[part].error = export->error;
        spools.offsets[part] = layout->offsets[part];
    }
    spool(&spools, PART_POINTERS, &spools.entry_count, !layout->is_dense,
          sizeof spools.entry_count);
    row_stream_rewind(export->rows);
    success ok = spools.blank != NULL;
    for (int64_t i = 0; ok && i < export->problem->rows; i++)
        ok = spool_row(&spools, export, layout, i);
    ok = ok && flush(&spools, export->output, 0);
    for (int part = 0; part < ROW_PARTS; part++)
        text_free(&spools.bytes[part]);
    text_free(&spools.name);
    arena_free(&arena);
    return ok;
}
