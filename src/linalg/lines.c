#include "linalg/lines.h"

#include <stdlib.h>
#include <string.h>

struct sparse_lines lines_create(int32_t count, struct arena *arena) {
    return (struct sparse_lines){.error = arena->error,
                                 .count = count,
                                 .spans = arena_allocate(arena, count, sizeof(struct span))};
}

void lines_free(struct sparse_lines *lines) {
    free(lines->entries);
}

void lines_empty(struct sparse_lines *lines) {
    memset(lines->spans, 0, (size_t)lines->count * sizeof *lines->spans);
    lines->used = 0;
}

/* One entry more than asked, so that the store exists even when all lines are empty. */
static success reserve(struct sparse_lines *lines, int64_t needed) {
    return array_reserve(&lines->entries, &lines->capacity, needed + 1, sizeof *lines->entries,
                         lines->error);
}

success lines_lay_out(struct sparse_lines *lines) {
    int64_t used = 0;
    for (int32_t line = 0; line < lines->count; line++) {
        lines->spans[line].start = used;
        lines->spans[line].length = 0;
        used += lines->spans[line].room;
    }
    lines->used = used;
    return reserve(lines, used);
}

success lines_move_to_end(struct sparse_lines *lines, int32_t line, int32_t room) {
    TRY(reserve(lines, lines->used + room));
    struct span *span = &lines->spans[line];
    memcpy(lines->entries + lines->used, line_begin(lines, line),
           (size_t)span->length * sizeof *lines->entries);
    *span = (struct span){lines->used, span->length, room};
    lines->used += room;
    return OK;
}

success lines_copy(const struct sparse_lines *from, struct sparse_lines *to) {
    TRY(reserve(to, from->used));
    to->used = from->used;
    memcpy(to->spans, from->spans, (size_t)from->count * sizeof *from->spans);
    if (from->used > 0)
        memcpy(to->entries, from->entries, (size_t)from->used * sizeof *from->entries);
    return OK;
}
