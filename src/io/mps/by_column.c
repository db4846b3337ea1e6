#include "io/mps/by_column.h"

/* A pass over the rows collects this share of the entries, so that the passes are few at any size.
 */
enum { SHARES = 32, LEAST_HELD = 1 << 18 };

struct held_entry {
    int64_t row;
    double value;
};

struct column_walk {
    struct row_stream *rows;
    struct column_visitor visitor;
    int64_t *counts, *places; /* for each column */
    struct held_entry *held;
};

/* A single column comes in order, however long it is. */
static success visit_one(struct column_walk *walk, int64_t column) {
    struct column_visitor visitor = walk->visitor;
    struct row row;
    TRY(visitor.begin(visitor.state, column, walk->counts[column]));
    row_stream_rewind_to(walk->rows, (struct range){column, 1});
    for (int64_t i = 0; i < walk->rows->problem->rows; i++)
        TRY(row_stream_next(walk->rows, &row) &&
            (row.count == 0 || visitor.entry(visitor.state, i, column, row.values[0])));
    return OK;
}

static success visit_several(struct column_walk *walk, struct range window) {
    struct column_visitor visitor = walk->visitor;
    struct row row;
    row_stream_rewind_to(walk->rows, window);
    for (int64_t i = 0; i < walk->rows->problem->rows; i++) {
        TRY(row_stream_next(walk->rows, &row));
        for (int64_t k = 0; k < row.count; k++)
            walk->held[walk->places[row.columns[k]]++] = (struct held_entry){i, row.values[k]};
    }
    for (int64_t j = window.first, k = 0; j < window.first + window.count; j++) {
        TRY(visitor.begin(visitor.state, j, walk->counts[j]));
        for (; k < walk->places[j]; k++)
            TRY(visitor.entry(visitor.state, walk->held[k].row, j, walk->held[k].value));
    }
    return OK;
}

static success walk_columns(struct column_walk *walk, struct arena *arena) {
    const struct problem *problem = walk->rows->problem;
    struct row row;
    int64_t total = 0;
    row_stream_rewind(walk->rows);
    for (int64_t i = 0; i < problem->rows; i++, total += row.count) {
        TRY(row_stream_next(walk->rows, &row));
        for (int64_t k = 0; k < row.count; k++)
            walk->counts[row.columns[k]]++;
    }
    int64_t room = smaller(total, larger(LEAST_HELD, total / SHARES));
    TRY(walk->held = arena_allocate(arena, room, sizeof *walk->held));
    for (int64_t first = 0, end = 0; first < problem->columns; first = end) {
        for (int64_t used = 0;
             end < problem->columns && (end == first || used + walk->counts[end] <= room); end++) {
            walk->places[end] = used;
            used += walk->counts[end];
        }
        TRY(end == first + 1 ? visit_one(walk, first)
                             : visit_several(walk, (struct range){first, end - first}));
    }
    return OK;
}

success visit_by_column(struct row_stream *rows, struct column_visitor visitor,
                        struct error *error) {
    struct arena arena = {.error = error};
    int64_t n = rows->problem->columns;
    struct column_walk walk = {rows, visitor, arena_allocate(&arena, n, sizeof(int64_t)),
                               arena_allocate(&arena, n, sizeof(int64_t)), NULL};
    success ok = arena_ok(&arena) && walk_columns(&walk, &arena);
    arena_free(&arena);
    return ok;
}
