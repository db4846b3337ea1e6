#include "methods/integer/state.h"

int64_t listed_length(const struct archive *archive, const char *name, int64_t length) {
    return archive->is_loading ? larger(archive_length(archive, name), 0) : length;
}

static bool is_feasible(const struct mip *mip, const double *x) {
    const struct program *source = &mip->source;
    for (int64_t j = 0; j < source->columns; j++)
        if (!(isfinite(x[j]) && x[j] >= source->lower[j] - INTEGRALITY &&
              x[j] <= source->upper[j] + INTEGRALITY &&
              (!source->integer[j] || x[j] == rint(x[j]))))
            return false;
    return program_holds(source, x, mip->run->tolerance);
}

success archive_incumbent(struct archive *archive, struct incumbent *incumbent) {
    struct mip *mip = incumbent->mip;
    bool exists = incumbent_exists(incumbent);
    double *x = archive->is_loading ? incumbent->candidate : incumbent->x;
    archive_flag(archive, "has_incumbent", &exists);
    archive_numbers(archive, "incumbent", x, mip->source.columns);
    if (archive->is_loading) {
        archive_require(archive, "incumbent", !exists || is_feasible(mip, x));
        if (exists && archive_ok(archive))
            incumbent_adopt(incumbent, x);
    }
    return archive_ok(archive);
}

struct flat_rows {
    int64_t rows, entries;
    int64_t *lengths, *columns;
    double *values, *limits;
    int32_t *narrow_columns;
};

static void flatten(const struct row_set *list, struct flat_rows *flat) {
    for (int64_t i = 0; i < flat->rows; i++) {
        flat->lengths[i] = row_set_at(list, i).count;
        flat->limits[2 * i] = list->lower[i];
        flat->limits[2 * i + 1] = list->upper[i];
    }
    for (int64_t k = 0; k < flat->entries; k++) {
        flat->columns[k] = list->matrix.indices[k];
        flat->values[k] = list->matrix.values[k];
    }
}

static bool is_sound(const struct flat_rows *flat, int64_t width) {
    int64_t left = flat->entries;
    for (int64_t i = 0; i < flat->rows; left -= flat->lengths[i++])
        if (!(flat->lengths[i] >= 0 && flat->lengths[i] <= left && flat->limits[2 * i] < INFINITY &&
              flat->limits[2 * i + 1] > -INFINITY))
            return false;
    for (int64_t k = 0; k < flat->entries; k++)
        if (!(flat->columns[k] >= 0 && flat->columns[k] < width && isfinite(flat->values[k])))
            return false;
    return left == 0;
}

static success rebuild(struct row_set *list, const struct flat_rows *flat) {
    row_set_clear(list);
    for (int64_t k = 0; k < flat->entries; k++)
        flat->narrow_columns[k] = (int32_t)flat->columns[k];
    for (int64_t i = 0, k = 0; i < flat->rows; k += flat->lengths[i++])
        TRY(row_set_add(list,
                        (struct row){flat->lengths[i], flat->narrow_columns + k, flat->values + k,
                                     flat->limits[2 * i], flat->limits[2 * i + 1]}));
    return OK;
}

success archive_cuts(struct archive *archive, struct row_set *cuts) {
    struct arena arena = {.error = archive->arena.error};
    int64_t rows = row_set_count(cuts);
    struct flat_rows flat = {.rows = listed_length(archive, "cut_lengths", rows),
                             .entries = listed_length(archive, "cut_values",
                                                      rows > 0 ? sparse_count(&cuts->matrix) : 0)};
    flat.lengths = arena_allocate(&arena, flat.rows, sizeof(int64_t));
    flat.limits = arena_matrix(&arena, flat.rows, 2);
    flat.columns = arena_allocate(&arena, flat.entries, sizeof(int64_t));
    flat.narrow_columns = arena_allocate(&arena, flat.entries, sizeof(int32_t));
    flat.values = arena_vector(&arena, flat.entries);
    success ok = arena_ok(&arena);
    if (ok) {
        if (!archive->is_loading)
            flatten(cuts, &flat);
        archive_counts(archive, "cut_lengths", flat.lengths, flat.rows);
        archive_numbers(archive, "cut_limits", flat.limits, 2 * flat.rows);
        archive_counts(archive, "cut_columns", flat.columns, flat.entries);
        archive_numbers(archive, "cut_values", flat.values, flat.entries);
        archive_require(archive, "cut_columns", is_sound(&flat, cuts->matrix.width));
    }
    ok = ok && archive_ok(archive) && (!archive->is_loading || rebuild(cuts, &flat));
    arena_free(&arena);
    return ok;
}
