#include "io/text/listing.h"

#include "distributed/validation.h"
#include "io/row_labels.h"
#include "io/text/characters.h"
#include "io/text/notes.h"
#include "rows/source/source.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

success listing_doubt_name(struct listing *listing, const char *name, int64_t length,
                           const char *doubt) {
    struct error *error = listing->lines->error;
    char warning[ERROR_MESSAGE_SIZE];
    if (names_find_text(&listing->doubts, doubt) >= 0)
        return OK;
    snprintf(warning, sizeof warning, "%" PRId64 ": the name '%.*s' %s", listing->lines->number,
             (int)smaller(length, 80), name, doubt);
    make_printable(warning);
    return names_add(&listing->doubts, doubt, (int64_t)strlen(doubt), error) &&
           names_add(&listing->warnings, warning, (int64_t)strlen(warning), error);
}

success listing_add_name(struct listing *listing, struct names *names, const char *name,
                         int64_t length) {
    return (is_utf8(name, length) || listing_doubt_name(listing, name, length, NOT_UTF8_ADVICE)) &&
           names_add(names, name, length, listing->lines->error);
}

success listing_add_column(struct listing *listing, const char *name, int64_t length) {
    int64_t column = listing->column_count;
    if (column == COLUMN_LIMIT)
        return LINE_FAIL(listing->lines, "too large: the limit is %d variables", COLUMN_LIMIT);
    TRY(array_reserve(&listing->columns, &listing->column_capacity, column + 1,
                      sizeof *listing->columns, listing->lines->error));
    listing->columns[listing->column_count++] = (struct listed_column){.upper = INFINITY};
    return listing_add_name(listing, &listing->column_names, name, length);
}

success listing_add_row(struct listing *listing, const char *name, int64_t length) {
    int64_t row = listing->row_names.count;
    if (row == LISTED_ROW_LIMIT)
        return LINE_FAIL(listing->lines, "too large: a text file may have %d rows; use HDF5",
                         LISTED_ROW_LIMIT);
    TRY(array_reserve(&listing->rows, &listing->row_capacity, row + 1, sizeof *listing->rows,
                      listing->lines->error));
    listing->rows[row] = (struct listed_row){-INFINITY, INFINITY};
    return listing_add_name(listing, &listing->row_names, name, length);
}

success listing_add_cell(struct listing *listing, int64_t row, int64_t column, double value) {
    listing->columns[column].is_coupled = true;
    row -= listing->share.first;
    if (row < 0 || row >= listing->share.count || value == 0)
        return OK;
    TRY(array_reserve(&listing->cells, &listing->cell_capacity, listing->cell_count + 1,
                      sizeof *listing->cells, listing->lines->error));
    listing->cells[listing->cell_count++] = (struct cell){(int32_t)row, (int32_t)column, value};
    return OK;
}

static success check_side(const struct listing *listing, double limit, bool is_upper,
                          const char *name) {
    return (is_upper ? limit > -NO_LIMIT : limit < NO_LIMIT) ||
           LINE_FAIL(listing->lines, "the %s limit of '%.80s' is %s infinity, which no point meets",
                     is_upper ? "upper" : "lower", name, is_upper ? "minus" : "plus");
}

success listing_set_lower(struct listing *listing, int64_t column, double value) {
    listing->columns[column].lower = limit_value(value);
    listing->columns[column].has_lower = true;
    return check_side(listing, value, false, listing->column_names.items[column]);
}

success listing_set_upper(struct listing *listing, int64_t column, double value) {
    listing->columns[column].upper = limit_value(value);
    listing->columns[column].has_upper = true;
    return check_side(listing, value, true, listing->column_names.items[column]);
}

success listing_set_limits(struct listing *listing, int64_t row, double lower, double upper) {
    const char *name = listing->row_names.items[row];
    listing->rows[row] = (struct listed_row){limit_value(lower), limit_value(upper)};
    return check_side(listing, lower, false, name) && check_side(listing, upper, true, name);
}

static success keep_columns(struct listing *listing, struct problem *problem) {
    TRY(problem_set_columns(problem, listing->column_count));
    for (int64_t j = 0; j < problem->columns; j++) {
        const struct listed_column *column = &listing->columns[j];
        problem->lower[j] = column->lower;
        problem->upper[j] = column->upper;
        problem->linear[j] = column->cost;
        problem->start[j] = column->start;
        problem->integer[j] = column->is_integer;
    }
    problem->maximize = listing->maximize;
    problem->has_start = listing->has_start;
    return problem_set_linear(problem, problem->linear, listing->offset) &&
           problem_set_quadratic(problem, &listing->quadratic) &&
           problem_set_column_names(problem, (const char *const *)listing->column_names.items);
}

static success keep_titles(const struct listing *listing, struct problem *problem) {
    if (listing->title.count > 0)
        problem->title = arena_text(&problem->arena, listing->title.items[0]);
    if (listing->objective_name.count > 0)
        problem->objective_name = arena_text(&problem->arena, listing->objective_name.items[0]);
    return arena_ok(&problem->arena);
}

/* A counting sort by row, which keeps the file's order within each. */
static success keep_rows(const struct listing *listing, struct arena *arena,
                         struct row_block *block) {
    int64_t count = listing->share.count;
    int64_t *starts = arena_allocate(arena, count + 2, sizeof *starts);
    int32_t *columns = arena_allocate(arena, listing->cell_count, sizeof *columns);
    double *values = arena_vector(arena, listing->cell_count);
    double *lower = arena_vector(arena, count), *upper = arena_vector(arena, count);
    TRY(arena_ok(arena));
    for (int64_t k = 0; k < listing->cell_count; k++)
        starts[listing->cells[k].row + 2]++;
    for (int64_t i = 0; i < count; i++) {
        starts[i + 2] += starts[i + 1];
        lower[i] = listing->rows[listing->share.first + i].lower;
        upper[i] = listing->rows[listing->share.first + i].upper;
    }
    for (int64_t k = 0; k < listing->cell_count; k++) {
        int64_t place = starts[listing->cells[k].row + 1]++;
        columns[place] = listing->cells[k].column;
        values[place] = listing->cells[k].value;
    }
    *block = csr_block(count, starts, columns, values, lower, upper);
    return OK;
}

static success check_same_sizes(const struct listing *listing, const struct input *input) {
    int64_t rows = listing->row_names.count, columns = listing->column_count;
    int64_t sizes[] = {rows, columns};
    TRY(comm_broadcast(input->comm, sizes, COUNT_OF(sizes), sizeof *sizes));
    return (sizes[0] == rows && sizes[1] == columns &&
            listing->share.first + listing->share.count <= rows) ||
           FAIL_INPUT(input->error, "rank %d sees another file than rank 0", input->comm->rank);
}

success listing_finish(struct listing *listing, bool is_read, const struct input *input) {
    struct problem *problem = input->problem;
    struct row_block block = {0};
    TRY(comm_agree(input->comm, is_read));
    for (int64_t k = 0; k < listing->warnings.count; k++)
        log_line(input->log, WEDGE_WARNING, "%s:%s", input->path, listing->warnings.items[k]);
    success ok = check_same_sizes(listing, input) && notes_apply(listing) &&
                 keep_titles(listing, problem) && keep_columns(listing, problem) &&
                 keep_rows(listing, &problem->arena, &block) &&
                 row_labels_attach(problem, &listing->row_names);
    if (!ok)
        error_locate(input->error, input->path);
    return comm_agree(input->comm, ok) && distributed_add_block(input->comm, problem, &block);
}

void listing_free(struct listing *listing) {
    names_free(&listing->column_names);
    names_free(&listing->row_names);
    names_free(&listing->title);
    names_free(&listing->objective_name);
    names_free(&listing->notes);
    names_free(&listing->doubts);
    names_free(&listing->warnings);
    free(listing->columns);
    free(listing->rows);
    free(listing->cells);
    entries_free(&listing->quadratic);
}
