#include "linalg/sparse_lu.h"

enum { FEWEST_UPDATES = 30, SPARE_ROOM = 2 };

static struct pivot_order order_create(int32_t size, int32_t moves, struct arena *arena) {
    return (struct pivot_order){.lines = arena_allocate(arena, size + moves, sizeof(int32_t)),
                                .places = arena_allocate(arena, size, sizeof(int32_t))};
}

static void order_append(struct pivot_order *order, int32_t line) {
    order->places[line] = order->length;
    order->lines[order->length++] = line;
}

static void order_copy(int32_t size, const struct pivot_order *from, struct pivot_order *to) {
    to->length = from->length;
    memcpy(to->lines, from->lines, (size_t)from->length * sizeof(int32_t));
    memcpy(to->places, from->places, (size_t)size * sizeof(int32_t));
}

success sparse_lu_create(struct sparse_lu *lu, int32_t size, struct error *error) {
    int32_t most = (int32_t)smaller(100 + size / 20, 2000);
    *lu = (struct sparse_lu){.arena = {.error = error}, .size = size, .most_updates = most};
    struct arena *arena = &lu->arena;
    lu->lower_columns = lines_create(size, arena);
    lu->lower_rows = lines_create(size, arena);
    lu->upper_columns = lines_create(size, arena);
    lu->upper_rows = lines_create(size, arena);
    lu->lower_order = order_create(size, 0, arena);
    lu->upper_order = order_create(size, most, arena);
    lu->diagonal = arena_vector(arena, size);
    lu->operations = lines_create(most, arena);
    lu->operated_rows = arena_allocate(arena, most, sizeof(int32_t));
    lu->spike = scattered_create(size, arena);
    lu->cleared_row = scattered_create(size, arena);
    lu->pending = arena_allocate(arena, (size + most) / 64 + 1, sizeof(uint64_t));
    lu->markowitz = markowitz_create(size, arena);
    return arena_ok(arena);
}

void sparse_lu_free(struct sparse_lu *lu) {
    markowitz_free(lu->markowitz);
    lines_free(&lu->lower_columns);
    lines_free(&lu->lower_rows);
    lines_free(&lu->upper_columns);
    lines_free(&lu->upper_rows);
    lines_free(&lu->operations);
    arena_free(&lu->arena);
}

success sparse_lu_copy(const struct sparse_lu *from, struct sparse_lu *to) {
    to->updates = from->updates;
    to->factoring_work = from->factoring_work;
    to->added_entries = from->added_entries;
    to->added_work = from->added_work;
    order_copy(from->size, &from->lower_order, &to->lower_order);
    order_copy(from->size, &from->upper_order, &to->upper_order);
    vector_copy(from->size, from->diagonal, to->diagonal);
    memcpy(to->operated_rows, from->operated_rows, (size_t)from->updates * sizeof(int32_t));
    return lines_copy(&from->lower_columns, &to->lower_columns) &&
           lines_copy(&from->lower_rows, &to->lower_rows) &&
           lines_copy(&from->upper_columns, &to->upper_columns) &&
           lines_copy(&from->upper_rows, &to->upper_rows) &&
           lines_copy(&from->operations, &to->operations);
}

static success transpose(const struct sparse_lines *from, int32_t spare, struct sparse_lines *to) {
    for (int32_t line = 0; line < to->count; line++)
        to->spans[line].room = spare;
    for (int32_t line = 0; line < from->count; line++)
        for (const struct line_entry *entry = line_begin(from, line), *end = line_end(from, line);
             entry < end; entry++)
            to->spans[entry->index].room++;
    TRY(lines_lay_out(to));
    for (int32_t line = 0; line < from->count; line++)
        for (const struct line_entry *entry = line_begin(from, line), *end = line_end(from, line);
             entry < end; entry++)
            line_put(to, entry->index, line, entry->value);
    return OK;
}

/* Renumbers the columns by their pivot rows, and stores them in the order of the solves. */
static success take_upper(struct sparse_lu *lu, const struct elimination *done, int32_t count) {
    struct sparse_lines *columns = &lu->upper_columns;
    lines_empty(columns);
    for (int32_t column = 0; column < count; column++)
        if (done->row_of[column] >= 0)
            columns->spans[done->row_of[column]].room = done->upper.spans[column].length;
    TRY(lines_lay_out(columns));
    for (int32_t column = 0; column < count; column++)
        if (done->row_of[column] >= 0)
            for (const struct line_entry *entry = line_begin(&done->upper, column),
                                         *end = line_end(&done->upper, column);
                 entry < end; entry++)
                line_put(columns, done->row_of[column], entry->index, entry->value);
    return transpose(columns, SPARE_ROOM, &lu->upper_rows);
}

success sparse_lu_factor(struct sparse_lu *lu, const struct sparse *matrix, const int32_t *chosen,
                         int32_t count, double threshold, int32_t *placed) {
    const struct elimination *done =
        markowitz_eliminate(lu->markowitz, matrix, chosen, count, threshold);
    TRY(done && take_upper(lu, done, count) && lines_copy(&done->lower, &lu->lower_columns) &&
        transpose(&lu->lower_columns, 0, &lu->lower_rows));
    lu->lower_order.length = 0;
    for (int32_t k = 0; k < done->rank; k++)
        order_append(&lu->lower_order, done->pivot_rows[k]);
    for (int32_t row = 0; row < lu->size; row++) {
        placed[row] = -1;
        lu->diagonal[row] = done->diagonal[row] != 0 ? done->diagonal[row] : -1;
        if (done->diagonal[row] == 0)
            order_append(&lu->lower_order, row);
    }
    for (int32_t column = 0; column < count; column++)
        if (done->row_of[column] >= 0)
            placed[done->row_of[column]] = chosen[column];
    order_copy(lu->size, &lu->lower_order, &lu->upper_order);
    lines_empty(&lu->operations);
    lu->updates = 0;
    lu->added_entries = lu->added_work = 0;
    lu->factoring_work =
        (double)(done->operations + sparse_count(matrix) +
                 20 * (lu->size + lu->lower_columns.used + lu->upper_columns.used));
    return OK;
}

static void solve_lower(struct sparse_lu *lu, bool is_transposed, struct scattered *vector) {
    if (lu->lower_columns.used > 0)
        triangle_solve(&(struct triangle){is_transposed ? &lu->lower_rows : &lu->lower_columns,
                                          &lu->lower_order, NULL, is_transposed, lu->pending},
                       vector);
}

static void solve_upper(struct sparse_lu *lu, bool is_transposed, struct scattered *vector) {
    triangle_solve(&(struct triangle){is_transposed ? &lu->upper_rows : &lu->upper_columns,
                                      &lu->upper_order, lu->diagonal, !is_transposed, lu->pending},
                   vector);
}

static void operate(const struct sparse_lu *lu, struct scattered *vector) {
    for (int32_t k = 0; k < lu->updates; k++) {
        double sum = 0;
        for (const struct line_entry *entry = line_begin(&lu->operations, k),
                                     *end = line_end(&lu->operations, k);
             entry < end; entry++)
            sum += entry->value * vector->values[entry->index];
        if (sum != 0)
            scattered_add(vector, lu->operated_rows[k], -sum);
    }
}

static void operate_transposed(const struct sparse_lu *lu, struct scattered *vector) {
    for (int32_t k = lu->updates - 1; k >= 0; k--) {
        double value = vector->values[lu->operated_rows[k]];
        if (fabs(value) > SUM_ROUNDING)
            for (const struct line_entry *entry = line_begin(&lu->operations, k),
                                         *end = line_end(&lu->operations, k);
                 entry < end; entry++)
                scattered_add(vector, entry->index, -value * entry->value);
    }
}

static void note_density(struct scattered *vector) {
    vector->density += 0.1 * (vector->count / (vector->size + 1.0) - vector->density);
}

static void solve(struct sparse_lu *lu, struct scattered *vector, struct scattered *halfway) {
    solve_lower(lu, false, vector);
    operate(lu, vector);
    if (halfway)
        scattered_copy(vector, halfway);
    solve_upper(lu, false, vector);
    note_density(vector);
}

static void solve_transposed(struct sparse_lu *lu, struct scattered *vector,
                             struct scattered *halfway) {
    solve_upper(lu, true, vector);
    if (halfway)
        scattered_copy(vector, halfway);
    operate_transposed(lu, vector);
    solve_lower(lu, true, vector);
    note_density(vector);
}

void sparse_lu_solve(struct sparse_lu *lu, struct scattered *vector) {
    solve(lu, vector, NULL);
}

void sparse_lu_solve_transposed(struct sparse_lu *lu, struct scattered *vector) {
    solve_transposed(lu, vector, NULL);
}

void sparse_lu_solve_entering(struct sparse_lu *lu, struct scattered *column) {
    solve(lu, column, &lu->spike);
}

void sparse_lu_inverse_row(struct sparse_lu *lu, int32_t place, struct scattered *row) {
    scattered_clear(row);
    scattered_add(row, place, 1);
    solve_transposed(lu, row, &lu->cleared_row);
}

/* Empties a line, and takes its entries out of the lines that cross it. */
static void remove_line(struct sparse_lines *lines, int32_t line, struct sparse_lines *crossing) {
    for (const struct line_entry *entry = line_begin(lines, line), *end = line_end(lines, line);
         entry < end; entry++)
        line_take(crossing, entry->index, line);
    lines->spans[line].length = 0;
}

/* The spike becomes the last column of U. Its row goes last too, and is cleared by subtracting the
 * multiples of the later rows that the row of the inverse of U gives. */
success sparse_lu_update(struct sparse_lu *lu, int32_t place, double pivot) {
    const struct scattered *spike = &lu->spike, *cleared = &lu->cleared_row;
    lu->added_entries += spike->count + cleared->count - lu->upper_columns.spans[place].length -
                         lu->upper_rows.spans[place].length;
    lu->added_work += lu->added_entries;
    remove_line(&lu->upper_columns, place, &lu->upper_rows);
    remove_line(&lu->upper_rows, place, &lu->upper_columns);
    TRY(line_reserve(&lu->upper_columns, place, spike->count) &&
        lines_move_to_end(&lu->operations, lu->updates, cleared->count));
    for (int32_t k = 0; k < spike->count; k++) {
        int32_t row = spike->indices[k];
        if (row == place || fabs(spike->values[row]) <= SUM_ROUNDING)
            continue;
        line_put(&lu->upper_columns, place, row, spike->values[row]);
        TRY(line_append(&lu->upper_rows, row, place, spike->values[row]));
    }
    for (int32_t k = 0; k < cleared->count; k++) {
        int32_t row = cleared->indices[k];
        if (row != place)
            line_put(&lu->operations, lu->updates, row,
                     -cleared->values[row] * lu->diagonal[place]);
    }
    lu->operated_rows[lu->updates++] = place;
    lu->diagonal[place] *= pivot;
    lu->upper_order.lines[lu->upper_order.places[place]] = lu->size;
    order_append(&lu->upper_order, place);
    return OK;
}

bool sparse_lu_is_full(const struct sparse_lu *lu) {
    return lu->updates >= lu->most_updates ||
           (lu->updates >= FEWEST_UPDATES && lu->added_work > lu->factoring_work);
}
