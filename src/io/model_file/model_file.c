/* Every rank parses the whole text and keeps its share of the rows. */
#include "io/model_file/model_file.h"

#include "dist/survey.h"
#include "io/model_file/draft.h"

/* The labels live in the problem's pool. */
struct row_labels {
    int64_t count;
    const char **labels;
};

static bool append_label(void *source, int64_t row, struct text *name) {
    const struct row_labels *rows = source;
    if (row < rows->count && rows->labels[row])
        text_print(name, "%s", rows->labels[row]);
    return true;
}

static void leave_to_pool(void *source) {
    (void)source;
}

static bool keep_labels(const struct draft *draft) {
    struct pool *pool = &draft->problem->pool;
    struct row_labels *rows = pool_allocate(pool, 1, sizeof *rows);
    TRY(rows);
    *rows = (struct row_labels){draft->row_count,
                                pool_allocate(pool, draft->row_count, sizeof(char *))};
    for (int64_t i = 0; pool_ok(pool) && i < draft->row_count; i++)
        if (draft->rows[i].label >= 0)
            rows->labels[i] = pool_text(pool, draft->labels.items[draft->rows[i].label]);
    draft->problem->row_namer = (struct row_namer){rows, append_label, leave_to_pool};
    return pool_ok(pool);
}

static bool keep_variables(const struct draft *draft, const struct input *input) {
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

static int64_t first_entry(const struct draft *draft, int64_t row) {
    return row < draft->row_count ? draft->rows[row].first_entry : draft->entries.count;
}

static bool keep_rows(const struct draft *draft, struct range share, struct row_block *block) {
    struct pool *pool = &draft->problem->pool;
    int64_t base = first_entry(draft, share.first);
    int64_t entry_count = first_entry(draft, share.first + share.count) - base;
    int64_t *starts = pool_allocate(pool, share.count + 1, sizeof *starts);
    int32_t *columns = pool_allocate(pool, entry_count, sizeof *columns);
    double *values = pool_vector(pool, entry_count);
    double *lower = pool_vector(pool, share.count), *upper = pool_vector(pool, share.count);
    TRY(pool_ok(pool));
    for (int64_t i = 0; i < share.count; i++) {
        starts[i + 1] = first_entry(draft, share.first + i + 1) - base;
        lower[i] = draft->rows[share.first + i].lower;
        upper[i] = draft->rows[share.first + i].upper;
    }
    for (int64_t k = 0; k < entry_count; k++) {
        columns[k] = (int32_t)draft->entries.items[base + k].column;
        values[k] = draft->entries.items[base + k].value;
    }
    *block = (struct row_block){.count = share.count,
                                .values = values,
                                .starts = starts,
                                .columns = columns,
                                .lower = lower_limits(lower),
                                .upper = upper_limits(upper)};
    return true;
}

static bool parse_model(const struct input *input, const char *text, struct row_block *block) {
    struct draft draft = {.problem = input->problem};
    struct lexer lexer = lexer_start(text, input->path, input->error);
    bool ok = draft_parse(&draft, &lexer);
    if (ok && !(keep_variables(&draft, input) && keep_labels(&draft) &&
                keep_rows(&draft, team_share(input->team, draft.row_count), block))) {
        error_locate(input->error, input->path);
        ok = false;
    }
    draft_free(&draft);
    return ok;
}

bool model_file_read(const struct input *input) {
    struct pool pool = {.error = input->error};
    struct row_block block = {0};
    const char *text = NULL;
    bool ok = input_read_text(input, &pool, &text) &&
              team_agree(input->team, parse_model(input, text, &block)) &&
              survey_add_block(input->team, input->problem, block);
    pool_free(&pool);
    return ok;
}
