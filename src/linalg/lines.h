/* The rows or the columns of a sparse matrix that changes. A line that outgrows its room moves to
 * the end of the store, and its old place is not used again until the store is emptied. */
#pragma once

#include "core/memory.h"

struct span {
    int64_t start;
    int32_t length, room;
};

struct line_entry {
    int32_t index;
    double value;
} __attribute__((packed, aligned(4)));

struct sparse_lines {
    struct error *error;
    int32_t count;
    struct span *spans;
    struct line_entry *entries;
    int64_t used, capacity;
};

/* The spans belong to the arena; lines_free frees the rest. */
struct sparse_lines lines_create(int32_t count, struct arena *arena);
void lines_free(struct sparse_lines *lines);
void lines_empty(struct sparse_lines *lines);

/* Lays out empty lines, each with the room that its span asks for. */
success lines_lay_out(struct sparse_lines *lines);

success lines_move_to_end(struct sparse_lines *lines, int32_t line, int32_t room);
success lines_copy(const struct sparse_lines *from, struct sparse_lines *to);

static inline struct line_entry *line_begin(const struct sparse_lines *lines, int32_t line) {
    return lines->entries + lines->spans[line].start;
}

static inline struct line_entry *line_end(const struct sparse_lines *lines, int32_t line) {
    return line_begin(lines, line) + lines->spans[line].length;
}

/* Makes room for `more` entries. Pointers into any line are void afterwards. */
static inline success line_reserve(struct sparse_lines *lines, int32_t line, int32_t more) {
    const struct span *span = &lines->spans[line];
    return span->length + more <= span->room ||
           lines_move_to_end(lines, line, span->length + span->length / 2 + more + 2);
}

/* The line must have room. */
static inline void line_put(struct sparse_lines *lines, int32_t line, int32_t index, double value) {
    *line_end(lines, line) = (struct line_entry){index, value};
    lines->spans[line].length++;
}

static inline success line_append(struct sparse_lines *lines, int32_t line, int32_t index,
                                  double value) {
    TRY(line_reserve(lines, line, 1));
    line_put(lines, line, index, value);
    return OK;
}

/* The line must have that index. */
static inline struct line_entry *line_find(const struct sparse_lines *lines, int32_t line,
                                           int32_t index) {
    struct line_entry *entry = line_begin(lines, line);
    while (entry->index != index)
        entry++;
    return entry;
}

/* Takes out an entry that the line has, and returns its value. */
static inline double line_take(struct sparse_lines *lines, int32_t line, int32_t index) {
    struct line_entry *entry = line_find(lines, line, index);
    double value = entry->value;
    lines->spans[line].length--;
    *entry = *line_end(lines, line);
    return value;
}
