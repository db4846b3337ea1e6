#include "distributed/validation.h"
#include "io/hdf5/read_parts.h"
#include "io/hdf5/row_names.h"
#include "io/model_file/row_list.h"
#include "rows/source/source.h"

#include <inttypes.h>
#include <stdio.h>

/* A name from /row_names overrules the line's own label. */
static success read_line(struct problem *problem, struct row_list *list, const char *line,
                         int64_t index, const char *name) {
    char place[48];
    snprintf(place, sizeof place, "/constraints[%" PRId64 "]", index);
    struct lexer lexer = lexer_start(line, place, problem->arena.error);
    struct text label = {.error = lexer.error};
    struct polynomial parts = {0};
    struct parsed_row row;
    success ok =
        parse_row(&lexer, (struct variables){&problem->column_names, problem->columns}, &row);
    lexer_accept(&lexer, TOKEN_NEWLINE);
    ok = ok && (lexer.token.kind == TOKEN_END || lexer_expected(&lexer, "the end of the row")) &&
         row_expand_checked(&lexer, line, &row, &parts) && token_name(row.label, &label) &&
         row_list_add(list, problem, &row, &parts, *name ? name : label.characters);
    text_free(&label);
    polynomial_free(&parts);
    expression_free(&row.expression);
    return ok;
}

static success read_lines(struct file *file, const struct contents *contents,
                          struct problem *problem, struct row_list *list) {
    const struct dataset *entry = &contents->entries[ENTRY_CONSTRAINTS];
    const struct dataset *row_names = &contents->entries[ENTRY_ROW_NAMES];
    struct arena arena = {.error = file->error};
    struct range named = {contents->rows, larger(row_names->size - contents->rows, 0)};
    char **lines = dataset_read_texts(file, entry, (struct range){0, entry->size}, &arena);
    char **names = dataset_read_texts(file, row_names, named, &arena);
    success ok = lines && names;
    for (int64_t k = 0; ok && k < entry->size; k++)
        ok = read_line(problem, list, lines[k], k, k < named.count ? names[k] : "");
    arena_free(&arena);
    return ok && row_names_attach(file, row_names, contents->rows, &list->labels, problem);
}

success read_constraints(const struct input *input, struct file *file,
                         const struct contents *contents) {
    struct problem *problem = input->problem;
    struct row_list list = {0};
    struct row_block block = {0};
    success ok =
        read_lines(file, contents, problem, &list) &&
        row_list_block(&list, comm_own_range(input->comm, list.count), &problem->arena, &block);
    ok = comm_agree(input->comm, ok) &&
         (list.count == 0 || distributed_add_block(input->comm, problem, &block));
    row_list_free(&list);
    return ok;
}
