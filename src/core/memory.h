/* Checked sizes and allocation. */
#pragma once

#include "core/error.h"

#include <stddef.h>

#define COUNT_OF(array) ((int64_t)(sizeof(array) / sizeof((array)[0])))

struct range {
    int64_t first, count;
};

/* Allocations that are freed together. A failure is recorded in `error` and sticks, so a caller may
 * allocate several arrays and check once, with arena_ok or by the last of them. */
struct arena {
    struct error *error;
    struct allocation *latest;
    bool failed;
};

/* Zeroed and aligned to a cache line; in huge pages if large. NULL on failure. */
void *arena_allocate(struct arena *arena, int64_t count, size_t size);
double *arena_vector(struct arena *arena, int64_t count);
double *arena_matrix(struct arena *arena, int64_t rows, int64_t columns);
void *arena_copy(struct arena *arena, const void *source, int64_t count, size_t size);
char *arena_text(struct arena *arena, const char *text);

/* Maps `bytes` of an open file from `offset`, read-only. NULL, and no error, if it cannot. */
const void *arena_map(struct arena *arena, int descriptor, int64_t offset, int64_t bytes);

void arena_free(struct arena *arena);

static inline success arena_ok(const struct arena *arena) {
    return !arena->failed;
}

/* Makes room for `needed` items in an array that the caller frees with free(). `items` is the
 * address of the array's pointer. */
success array_reserve(void *items, int64_t *capacity, int64_t needed, size_t size,
                      struct error *error);

/* Refuses at once what could only end in the kernel killing the process. */
success memory_check_fits(double bytes, const char *what, struct error *error);

static inline int64_t smaller(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t larger(int64_t a, int64_t b) {
    return a > b ? a : b;
}
