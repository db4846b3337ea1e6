#include "linalg/markowitz.h"

#include "linalg/scattered.h"

enum { LINES_SEARCHED = 4, NONE = -1 };

/* Lines in doubly linked lists by their length. Node `size + length` heads a list. */
struct buckets {
    int32_t size, *next, *previous;
};

struct markowitz {
    int32_t size;
    double threshold;
    struct sparse_lines columns,
        rows; /* what is left to eliminate; the rows hold only the pattern */
    struct buckets column_buckets, row_buckets;
    double *largest;     /* in each column; negative where it is not known */
    double *multipliers; /* of the current pivot, by row */
    bool *is_updated;    /* by row, within one column */
    struct elimination result;
};

struct pivot_candidate {
    int32_t row, column;
    int64_t cost; /* Markowitz's limit on the fill */
    double share; /* of the largest entry of its column */
};

static struct buckets buckets_create(int32_t size, struct arena *arena) {
    int64_t nodes = 2 * (int64_t)size + 1;
    return (struct buckets){size, arena_allocate(arena, nodes, sizeof(int32_t)),
                            arena_allocate(arena, nodes, sizeof(int32_t))};
}

static void buckets_empty(struct buckets *buckets) {
    for (int32_t node = 0; node <= 2 * buckets->size; node++)
        buckets->next[node] = buckets->previous[node] = node;
}

static void buckets_remove(struct buckets *buckets, int32_t line) {
    buckets->next[buckets->previous[line]] = buckets->next[line];
    buckets->previous[buckets->next[line]] = buckets->previous[line];
}

static void buckets_move(struct buckets *buckets, const struct sparse_lines *lines, int32_t line) {
    int32_t head = buckets->size + lines->spans[line].length;
    buckets_remove(buckets, line);
    buckets->next[line] = buckets->next[head];
    buckets->previous[line] = head;
    buckets->previous[buckets->next[head]] = line;
    buckets->next[head] = line;
}

struct markowitz *markowitz_create(int32_t size, struct arena *arena) {
    struct markowitz made = {.size = size,
                             .columns = lines_create(size, arena),
                             .rows = lines_create(size, arena),
                             .column_buckets = buckets_create(size, arena),
                             .row_buckets = buckets_create(size, arena),
                             .largest = arena_vector(arena, size),
                             .multipliers = arena_vector(arena, size),
                             .is_updated = arena_allocate(arena, size, sizeof(bool)),
                             .result = {.pivot_rows = arena_allocate(arena, size, sizeof(int32_t)),
                                        .row_of = arena_allocate(arena, size, sizeof(int32_t)),
                                        .diagonal = arena_vector(arena, size),
                                        .lower = lines_create(size, arena),
                                        .upper = lines_create(size, arena)}};
    return arena_ok(arena) ? arena_copy(arena, &made, 1, sizeof made) : NULL;
}

void markowitz_free(struct markowitz *markowitz) {
    if (!markowitz)
        return;
    lines_free(&markowitz->columns);
    lines_free(&markowitz->rows);
    lines_free(&markowitz->result.lower);
    lines_free(&markowitz->result.upper);
}

static void record_pivot(struct elimination *result, int32_t row, int32_t column, double value) {
    result->pivot_rows[result->rank++] = row;
    result->row_of[column] = row;
    result->diagonal[row] = value;
}

/* Most columns of a simplex basis have one entry, and need none of the machinery. */
static success take_unit_columns(struct markowitz *self, const struct sparse *matrix,
                                 const int32_t *chosen, int32_t count) {
    struct elimination *result = &self->result;
    for (int32_t column = 0; column < count; column++) {
        int64_t first = matrix->starts[chosen[column]];
        int32_t length = (int32_t)(matrix->starts[chosen[column] + 1] - first);
        result->row_of[column] = NONE;
        if (length == 1 && result->diagonal[matrix->indices[first]] == 0 &&
            fabs(matrix->values[first]) >= LEAST_PIVOT)
            record_pivot(result, matrix->indices[first], column, matrix->values[first]);
        else
            self->columns.spans[column].room = result->upper.spans[column].room = length;
    }
    return lines_lay_out(&self->columns) && lines_lay_out(&result->upper) &&
           lines_lay_out(&result->lower);
}

static success load_other_columns(struct markowitz *self, const struct sparse *matrix,
                                  const int32_t *chosen, int32_t count) {
    struct elimination *result = &self->result;
    for (int32_t column = 0; column < count; column++) {
        if (result->row_of[column] != NONE)
            continue;
        for (int64_t k = matrix->starts[chosen[column]]; k < matrix->starts[chosen[column] + 1];
             k++) {
            int32_t row = matrix->indices[k];
            bool is_left = result->diagonal[row] == 0;
            line_put(is_left ? &self->columns : &result->upper, column, row, matrix->values[k]);
            self->rows.spans[row].room += is_left;
        }
        self->largest[column] = -1;
        buckets_move(&self->column_buckets, &self->columns, column);
    }
    TRY(lines_lay_out(&self->rows));
    for (int32_t column = 0; column < count; column++)
        for (const struct line_entry *entry = line_begin(&self->columns, column),
                                     *end = line_end(&self->columns, column);
             entry < end; entry++)
            line_put(&self->rows, entry->index, column, 0);
    for (int32_t row = 0; row < self->size; row++)
        if (result->diagonal[row] == 0)
            buckets_move(&self->row_buckets, &self->rows, row);
    return OK;
}

static double column_largest(struct markowitz *self, int32_t column) {
    if (self->largest[column] < 0) {
        double largest = 0;
        for (const struct line_entry *entry = line_begin(&self->columns, column),
                                     *end = line_end(&self->columns, column);
             entry < end; entry++)
            largest = fabs(entry->value) > largest ? fabs(entry->value) : largest;
        self->largest[column] = largest;
    }
    return self->largest[column];
}

static int64_t fill_limit(const struct markowitz *self, int32_t row, int32_t column) {
    return (int64_t)(self->rows.spans[row].length - 1) * (self->columns.spans[column].length - 1);
}

/* A pivot that fills nothing changes no other entry, so it need not pass the threshold. */
static void consider(struct markowitz *self, int32_t row, int32_t column, double value,
                     struct pivot_candidate *best) {
    int64_t cost = fill_limit(self, row, column);
    if (cost > best->cost || !(fabs(value) >= LEAST_PIVOT))
        return;
    double share = cost == 0 ? 1 : fabs(value) / column_largest(self, column);
    if (share >= self->threshold && (cost < best->cost || share > best->share))
        *best = (struct pivot_candidate){row, column, cost, share};
}

static void search_column(struct markowitz *self, int32_t column, struct pivot_candidate *best) {
    for (const struct line_entry *entry = line_begin(&self->columns, column),
                                 *end = line_end(&self->columns, column);
         entry < end; entry++)
        consider(self, entry->index, column, entry->value, best);
}

static void search_row(struct markowitz *self, int32_t row, struct pivot_candidate *best) {
    for (const struct line_entry *entry = line_begin(&self->rows, row),
                                 *end = line_end(&self->rows, row);
         entry < end; entry++)
        if (fill_limit(self, row, entry->index) <= best->cost)
            consider(self, row, entry->index, line_find(&self->columns, entry->index, row)->value,
                     best);
}

/* Looks at the shortest columns and rows, until it has seen a few or none can be better. */
static struct pivot_candidate choose_pivot(struct markowitz *self) {
    struct pivot_candidate best = {NONE, NONE, INT64_MAX, 0};
    int32_t size = self->size, searched = 0;
    const int32_t *next_column = self->column_buckets.next, *next_row = self->row_buckets.next;
    for (int32_t length = 1; length <= size - self->result.rank; length++) {
        int64_t least = (int64_t)(length - 1) * (length - 1);
        for (int32_t column = next_column[size + length]; column < size;
             column = next_column[column]) {
            search_column(self, column, &best);
            if (best.row != NONE && (++searched >= LINES_SEARCHED || best.cost <= least))
                return best;
        }
        for (int32_t row = next_row[size + length]; row < size; row = next_row[row]) {
            search_row(self, row, &best);
            if (best.row != NONE && (++searched >= LINES_SEARCHED || best.cost <= least))
                return best;
        }
    }
    return best;
}

/* Subtracts `factor` times the multipliers of the pivot row from a column. */
static success update_column(struct markowitz *self, int32_t pivot_row, int32_t column,
                             double factor) {
    const struct sparse_lines *lower = &self->result.lower;
    struct sparse_lines *columns = &self->columns;
    int32_t missing = lower->spans[pivot_row].length;
    self->result.operations += missing + columns->spans[column].length;
    struct line_entry *begin = line_begin(columns, column), *kept = begin;
    for (struct line_entry *entry = begin, *end = line_end(columns, column); entry < end; entry++) {
        int32_t row = entry->index;
        double multiplier = self->multipliers[row], value = entry->value - factor * multiplier;
        self->is_updated[row] = multiplier != 0;
        missing -= multiplier != 0;
        if (fabs(value) > SUM_ROUNDING * fabs(entry->value) || multiplier == 0)
            *kept++ = (struct line_entry){row, value};
        else
            line_take(&self->rows, row, column);
    }
    columns->spans[column].length = (int32_t)(kept - begin);
    TRY(line_reserve(columns, column, missing));
    for (const struct line_entry *entry = line_begin(lower, pivot_row),
                                 *end = line_end(lower, pivot_row);
         entry < end; entry++) {
        if (!self->is_updated[entry->index]) {
            line_put(columns, column, entry->index, -factor * entry->value);
            TRY(line_append(&self->rows, entry->index, column, 0));
        }
        self->is_updated[entry->index] = false;
    }
    return OK;
}

static success take_pivot_column(struct markowitz *self, int32_t row, int32_t column) {
    double pivot = line_take(&self->columns, column, row);
    record_pivot(&self->result, row, column, pivot);
    line_take(&self->rows, row, column);
    buckets_remove(&self->column_buckets, column);
    buckets_remove(&self->row_buckets, row);
    if (self->columns.spans[column].length > 0)
        TRY(lines_move_to_end(&self->result.lower, row, self->columns.spans[column].length));
    for (const struct line_entry *entry = line_begin(&self->columns, column),
                                 *end = line_end(&self->columns, column);
         entry < end; entry++) {
        line_take(&self->rows, entry->index, column);
        self->multipliers[entry->index] = entry->value / pivot;
        if (self->multipliers[entry->index] != 0)
            line_put(&self->result.lower, row, entry->index, self->multipliers[entry->index]);
    }
    return OK;
}

static success eliminate(struct markowitz *self, int32_t row, int32_t pivot_column) {
    TRY(take_pivot_column(self, row, pivot_column));
    for (int32_t k = 0; k < self->rows.spans[row].length; k++) {
        int32_t column = line_begin(&self->rows, row)[k].index;
        double value = line_take(&self->columns, column, row);
        TRY(line_append(&self->result.upper, column, row, value));
        if (self->result.lower.spans[row].length > 0)
            TRY(update_column(self, row, column, value));
        self->largest[column] = -1;
        buckets_move(&self->column_buckets, &self->columns, column);
    }
    for (const struct line_entry *entry = line_begin(&self->columns, pivot_column),
                                 *end = line_end(&self->columns, pivot_column);
         entry < end; entry++) {
        self->multipliers[entry->index] = 0;
        buckets_move(&self->row_buckets, &self->rows, entry->index);
    }
    return OK;
}

const struct elimination *markowitz_eliminate(struct markowitz *markowitz,
                                              const struct sparse *matrix, const int32_t *chosen,
                                              int32_t count, double threshold) {
    struct elimination *result = &markowitz->result;
    markowitz->threshold = threshold;
    result->rank = 0;
    result->operations = 0;
    vector_fill(markowitz->size, 0, result->diagonal);
    lines_empty(&markowitz->columns);
    lines_empty(&markowitz->rows);
    lines_empty(&result->lower);
    lines_empty(&result->upper);
    buckets_empty(&markowitz->column_buckets);
    buckets_empty(&markowitz->row_buckets);
    success ok = take_unit_columns(markowitz, matrix, chosen, count) &&
                 load_other_columns(markowitz, matrix, chosen, count);
    while (ok && result->rank < count) {
        struct pivot_candidate pivot = choose_pivot(markowitz);
        if (pivot.row == NONE)
            break;
        ok = eliminate(markowitz, pivot.row, pivot.column);
    }
    return ok ? result : NULL;
}
