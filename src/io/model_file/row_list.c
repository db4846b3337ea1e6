#include "io/model_file/row_list.h"
#include "rows/source/source.h"

#include <stdlib.h>
#include <string.h>

success row_expand_checked(const struct lexer *lexer, const char *start,
                           const struct parsed_row *row, struct polynomial *parts) {
    TRY(polynomial_add(parts, &row->expression, 1, lexer->error));
    bool finite = isfinite(parts->constant);
    for (int64_t k = 0; k < parts->linear.count; k++)
        finite &= isfinite(parts->linear.items[k].value);
    TRY(finite || LEXER_FAIL(lexer, start, "a coefficient overflows"));
    bool can_be_met = limit_value(row->lower) - parts->constant < NO_LIMIT &&
                      limit_value(row->upper) - parts->constant > -NO_LIMIT;
    return can_be_met || !polynomial_is_linear(parts) ||
           LEXER_FAIL(lexer, start, "the constant makes a limit infinite, which no point can meet");
}

success row_list_add(struct row_list *list, struct problem *problem, struct parsed_row *row,
                     const struct polynomial *parts, const char *label) {
    struct error *error = problem->arena.error;
    bool is_linear = polynomial_is_linear(parts);
    TRY(names_add(is_linear ? &list->labels : &list->nonlinear_labels, label,
                  (int64_t)strlen(label), error));
    if (!is_linear) {
        struct nonlinear_row nonlinear = {.expression = row->expression,
                                          .lower = row->lower,
                                          .upper = row->upper,
                                          .name =
                                              *label ? arena_text(&problem->arena, label) : NULL};
        TRY(arena_ok(&problem->arena) && problem_add_nonlinear_row(problem, &nonlinear));
        row->expression = nonlinear.expression;
        return OK;
    }
    TRY(array_reserve(&list->rows, &list->capacity, list->count + 1, sizeof *list->rows, error));
    list->rows[list->count] =
        (struct linear_row){limit_value(row->lower) - parts->constant,
                            limit_value(row->upper) - parts->constant, list->entries.count};
    for (int64_t k = 0; k < parts->linear.count; k++)
        TRY(entries_add(&list->entries, list->count, parts->linear.items[k].column,
                        parts->linear.items[k].value, error));
    list->count++;
    return OK;
}

static int64_t first_entry(const struct row_list *list, int64_t row) {
    return row < list->count ? list->rows[row].first_entry : list->entries.count;
}

success row_list_block(const struct row_list *list, struct range share, struct arena *arena,
                       struct row_block *block) {
    int64_t base = first_entry(list, share.first);
    int64_t entry_count = first_entry(list, share.first + share.count) - base;
    int64_t *starts = arena_allocate(arena, share.count + 1, sizeof *starts);
    int32_t *columns = arena_allocate(arena, entry_count, sizeof *columns);
    double *values = arena_vector(arena, entry_count);
    double *lower = arena_vector(arena, share.count), *upper = arena_vector(arena, share.count);
    TRY(arena_ok(arena));
    for (int64_t i = 0; i < share.count; i++) {
        starts[i + 1] = first_entry(list, share.first + i + 1) - base;
        lower[i] = list->rows[share.first + i].lower;
        upper[i] = list->rows[share.first + i].upper;
    }
    for (int64_t k = 0; k < entry_count; k++) {
        columns[k] = (int32_t)list->entries.items[base + k].column;
        values[k] = list->entries.items[base + k].value;
    }
    *block = csr_block(share.count, starts, columns, values, lower, upper);
    return OK;
}

void row_list_free(struct row_list *list) {
    free(list->rows);
    entries_free(&list->entries);
    names_free(&list->labels);
    names_free(&list->nonlinear_labels);
}
