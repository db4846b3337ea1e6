/* Every rank parses the whole text and keeps its share of the rows. */
#include "io/model_file/model_file.h"

#include "distributed/validation.h"
#include "io/model_file/draft.h"
#include "io/model_file/whole_text.h"
#include "io/row_labels.h"
#include "rows/source/source.h"

#include <string.h>

static success keep_title(struct problem *problem, const char *text) {
    size_t lead = strlen(MODEL_TITLE_LEAD);
    if (strncmp(text, MODEL_TITLE_LEAD, lead) != 0)
        return OK;
    size_t length = strcspn(text + lead, "\r\n");
    char *title = arena_allocate(&problem->arena, (int64_t)length + 1, 1);
    TRY(title);
    problem->title = memcpy(title, text + lead, length);
    return OK;
}

static success keep_variables(const struct draft *draft, const struct input *input) {
    struct problem *problem = draft->problem;
    TRY(problem_set_columns(problem, draft->variable_count));
    for (int64_t j = 0; j < draft->variable_count; j++) {
        const struct draft_variable *variable = &draft->variables[j];
        problem->lower[j] = variable->lower;
        problem->upper[j] = variable->upper;
        problem->start[j] = variable->start;
        problem->integer[j] = variable->is_integer;
        if (!variable->is_used)
            log_line(input->log, WEDGE_WARNING,
                     "%s: '%s' is in neither the objective nor a row; is it misspelt?", input->path,
                     problem->column_names.items[j]);
    }
    problem->has_start = draft->has_start;
    return problem_set_bounds(problem, problem->lower, problem->upper);
}

static success keep_rows(struct draft *draft, const struct comm *comm, struct row_block *block) {
    struct problem *problem = draft->problem;
    struct row_list *rows = &draft->rows;
    return row_list_block(rows, comm_own_range(comm, rows->count), &problem->arena, block) &&
           row_labels_attach(problem, &rows->labels);
}

static success parse_model(const struct input *input, const char *text, struct row_block *block) {
    struct draft draft = {.problem = input->problem};
    struct lexer lexer = lexer_start(text, input->path, input->error);
    success ok = draft_parse(&draft, &lexer);
    if (ok && !(keep_variables(&draft, input) && keep_rows(&draft, input->comm, block) &&
                keep_title(input->problem, text))) {
        error_locate(input->error, input->path);
        ok = FAILED;
    }
    draft_free(&draft);
    return ok;
}

success model_file_read(const struct input *input) {
    struct row_block block = {0};
    struct text text = {.error = input->error};
    success ok = whole_text_read(input, &text) &&
                 comm_agree(input->comm, parse_model(input, text.characters, &block)) &&
                 distributed_add_block(input->comm, input->problem, &block);
    text_free(&text);
    return ok;
}
