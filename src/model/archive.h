/* A method's state as named arrays, which a checkpoint stores. One function per method lists the
 * state, and serves both ways: each call below copies into an archive that is being saved, and out
 * of one that is being loaded. */
#pragma once

#include "core/memory.h"

enum { ARCHIVE_NAME_SIZE = 96 };

/* Both kinds of item take eight bytes. */
struct archive_array {
    char name[ARCHIVE_NAME_SIZE];
    bool is_whole;
    int64_t count;
    void *items;
};

/* A failure is recorded in the arena's error and sticks, so a caller checks once, with archive_ok.
 * Loading fails on an array that is missing or has another length. */
struct archive {
    struct arena arena;
    bool is_loading;
    const char *prefix; /* of every name, so that a part can be listed twice; may be NULL */
    struct archive_array *arrays;
    int64_t count, capacity;
};

void archive_numbers(struct archive *archive, const char *name, double *values, int64_t count);
void archive_counts(struct archive *archive, const char *name, int64_t *values, int64_t count);
void archive_number(struct archive *archive, const char *name, double *value);
void archive_count(struct archive *archive, const char *name, int64_t *value);
void archive_flag(struct archive *archive, const char *name, bool *flag);

/* An int or an enumeration from 0 to `most`: returns `value` when saving, else the stored one. */
int archive_choice(struct archive *archive, const char *name, int value, int most);

/* The length of a stored array; -1 if there is none. */
int64_t archive_length(const struct archive *archive, const char *name);

/* Fails a load whose content makes no sense. */
void archive_require(struct archive *archive, const char *name, bool condition);

/* Adds an array of zeros, to be filled in. NULL on failure. */
struct archive_array *archive_append(struct archive *archive, const char *name, bool is_whole,
                                     int64_t count);

static inline success archive_ok(const struct archive *archive) {
    return arena_ok(&archive->arena);
}

/* Leaves an empty archive, ready for saving. */
void archive_clear(struct archive *archive);
