#include "model/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void spell_name(const struct archive *archive, const char *name, char *whole) {
    snprintf(whole, ARCHIVE_NAME_SIZE, "%s%s", archive->prefix ? archive->prefix : "", name);
}

static struct archive_array *find(const struct archive *archive, const char *name) {
    char whole[ARCHIVE_NAME_SIZE];
    spell_name(archive, name, whole);
    for (int64_t k = 0; k < archive->count; k++)
        if (strcmp(archive->arrays[k].name, whole) == 0)
            return &archive->arrays[k];
    return NULL;
}

void archive_require(struct archive *archive, const char *name, bool condition) {
    if (condition)
        return;
    char whole[ARCHIVE_NAME_SIZE];
    spell_name(archive, name, whole);
    error_set(archive->arena.error, WEDGE_ERROR_INPUT,
              "the checkpoint's entry '%s' is missing or does not fit this problem", whole);
    archive->arena.failed = true;
}

struct archive_array *archive_append(struct archive *archive, const char *name, bool is_whole,
                                     int64_t count) {
    struct archive_array array = {.is_whole = is_whole,
                                  .count = count,
                                  .items = arena_allocate(&archive->arena, count, sizeof(double))};
    if (!array.items || !array_reserve(&archive->arrays, &archive->capacity, archive->count + 1,
                                       sizeof array, archive->arena.error)) {
        archive->arena.failed = true;
        return NULL;
    }
    spell_name(archive, name, array.name);
    archive->arrays[archive->count] = array;
    return &archive->arrays[archive->count++];
}

static void transfer(struct archive *archive, const char *name, bool is_whole, void *values,
                     int64_t count) {
    if (!archive_ok(archive))
        return;
    const struct archive_array *array =
        archive->is_loading ? find(archive, name) : archive_append(archive, name, is_whole, count);
    if (!array || array->count != count || array->is_whole != is_whole)
        archive_require(archive, name, false);
    else if (count > 0 && archive->is_loading)
        memcpy(values, array->items, (size_t)count * sizeof(double));
    else if (count > 0)
        memcpy(array->items, values, (size_t)count * sizeof(double));
}

void archive_numbers(struct archive *archive, const char *name, double *values, int64_t count) {
    transfer(archive, name, false, values, count);
}

void archive_counts(struct archive *archive, const char *name, int64_t *values, int64_t count) {
    transfer(archive, name, true, values, count);
}

void archive_number(struct archive *archive, const char *name, double *value) {
    archive_numbers(archive, name, value, 1);
}

void archive_count(struct archive *archive, const char *name, int64_t *value) {
    archive_counts(archive, name, value, 1);
}

int archive_choice(struct archive *archive, const char *name, int value, int most) {
    int64_t whole = value;
    archive_count(archive, name, &whole);
    archive_require(archive, name, whole >= 0 && whole <= most);
    return archive_ok(archive) ? (int)whole : value;
}

void archive_flag(struct archive *archive, const char *name, bool *flag) {
    *flag = archive_choice(archive, name, *flag, 1) != 0;
}

int64_t archive_length(const struct archive *archive, const char *name) {
    const struct archive_array *array = find(archive, name);
    return array ? array->count : -1;
}

void archive_clear(struct archive *archive) {
    struct error *error = archive->arena.error;
    arena_free(&archive->arena);
    free(archive->arrays);
    *archive = (struct archive){.arena = {.error = error}};
}
