#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

struct allocation {
    struct allocation *previous;
    void *start;
    size_t mapped_bytes; /* zero for heap memory */
};

static bool checked_bytes(int64_t count, size_t size, size_t *bytes) {
    return count >= 0 && !__builtin_mul_overflow((uint64_t)count, size, bytes) &&
           *bytes < SIZE_MAX / 2;
}

static void *out_of_memory(struct error *error, int64_t count, size_t size) {
    error_set(error, WEDGE_ERROR_MEMORY, "out of memory for %" PRId64 " items of %zu bytes", count,
              size);
    return NULL;
}

static void release(void *start, size_t mapped_bytes) {
    if (mapped_bytes > 0)
        munmap(start, mapped_bytes);
    else
        free(start);
}

static void *adopt(struct arena *arena, void *start, size_t mapped_bytes) {
    struct allocation *record = malloc(sizeof *record);
    if (!record) {
        release(start, mapped_bytes);
        return NULL;
    }
    *record = (struct allocation){arena->latest, start, mapped_bytes};
    arena->latest = record;
    return start;
}

static void *allocate_huge(struct arena *arena, size_t bytes) {
    void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    (void)madvise(start, bytes, MADV_HUGEPAGE); /* a hint: small pages work too */
    return adopt(arena, start, bytes);
}

static void *allocate_small(struct arena *arena, size_t bytes) {
    void *start = NULL;
    if (posix_memalign(&start, CACHE_LINE, bytes > 0 ? bytes : 1) != 0)
        return NULL;
    return adopt(arena, memset(start, 0, bytes), 0);
}

void *arena_allocate(struct arena *arena, int64_t count, size_t size) {
    size_t bytes = 0;
    void *start = NULL;
    if (arena_ok(arena) && checked_bytes(count, size, &bytes))
        start = bytes >= HUGE_PAGE ? allocate_huge(arena, bytes) : allocate_small(arena, bytes);
    if (start)
        return start;
    arena->failed = true;
    return out_of_memory(arena->error, count, size);
}

double *arena_vector(struct arena *arena, int64_t count) {
    return arena_allocate(arena, count, sizeof(double));
}

double *arena_matrix(struct arena *arena, int64_t rows, int64_t columns) {
    int64_t count = 0;
    return arena_vector(arena, __builtin_mul_overflow(rows, columns, &count) ? INT64_MAX : count);
}

void *arena_copy(struct arena *arena, const void *source, int64_t count, size_t size) {
    void *copy = arena_allocate(arena, count, size);
    if (copy && count > 0)
        memcpy(copy, source, (size_t)count * size);
    return copy;
}

char *arena_text(struct arena *arena, const char *text) {
    return arena_copy(arena, text, (int64_t)strlen(text) + 1, 1);
}

const void *arena_map(struct arena *arena, int descriptor, int64_t offset, int64_t bytes) {
    int64_t lead = offset % sysconf(_SC_PAGESIZE);
    size_t length = (size_t)(lead + bytes);
    char *start = mmap(NULL, length, PROT_READ, MAP_SHARED, descriptor, offset - lead);
    if (start == MAP_FAILED || !adopt(arena, start, length))
        return NULL;
    return start + lead;
}

void arena_free(struct arena *arena) {
    while (arena->latest) {
        struct allocation *record = arena->latest;
        arena->latest = record->previous;
        release(record->start, record->mapped_bytes);
        free(record);
    }
    arena->failed = false;
}

success array_reserve(void *items, int64_t *capacity, int64_t needed, size_t size,
                      struct error *error) {
    if (needed <= *capacity)
        return OK;
    int64_t grown = larger(needed, larger(16, *capacity + *capacity / 2));
    void *array = NULL;
    size_t bytes = 0;
    memcpy(&array, items, sizeof array);
    array = checked_bytes(grown, size, &bytes) && bytes > 0 ? realloc(array, bytes) : NULL;
    if (!array) {
        out_of_memory(error, grown, size);
        return FAILED;
    }
    memcpy(items, &array, sizeof array);
    *capacity = grown;
    return OK;
}
