#include "io/model_file/phrases.h"

#include "io/model_file/draft.h"
#include "model/expression/printer.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* In quotes where it would not be read as a name. */
static void phrase_name(struct text *text, const char *name) {
    int64_t length = (int64_t)strlen(name);
    struct token token = lexer_start(name, "", NULL).token;
    if (token.kind == TOKEN_NAME && token.length == length && *name != '"' &&
        !parser_reserves(token) && !draft_is_keyword(token)) {
        text_append(text, name, length);
        return;
    }
    text_append(text, "\"", 1);
    for (; *name; name++)
        text_append(text, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    text_append(text, "\"", 1);
}

success phrase_column_names(const struct problem *problem, struct names *names) {
    struct text text = {.error = problem->arena.error};
    success ok = OK;
    for (int64_t j = 0; ok && j < problem->columns; j++) {
        text.length = 0;
        if (problem->column_names.count > 0)
            phrase_name(&text, problem->column_names.items[j]);
        else
            text_print(&text, "x%" PRId64, j + 1);
        ok = !text.failed && names_add(names, text.characters, text.length, text.error);
    }
    text_free(&text);
    return ok;
}

void phrase_row_opening(struct text *text, const char *label, double lower, double upper) {
    if (label) {
        phrase_name(text, label);
        text_append(text, ": ", 2);
    }
    if (isfinite(limit_value(lower)) && isfinite(limit_value(upper)) && lower != upper)
        text_print(text, "%s <= ", number_to_text(lower).characters);
}

/* `inf` might be the name of a column. */
void phrase_row_closing(struct text *text, double lower, double upper) {
    bool has_upper = isfinite(limit_value(upper));
    if (!has_upper && isinf(limit_value(lower)))
        text_print(text, " <= 1e30");
    else
        text_print(text, " %s %s",
                   lower == upper ? "="
                   : has_upper    ? "<="
                                  : ">=",
                   number_to_text(has_upper ? upper : lower).characters);
}

success phrase_label(const struct problem *problem, int64_t row, struct names *names,
                     const char **label) {
    char default_name[24];
    *label = NULL;
    if (row < problem->rows && !problem->row_namer.source)
        return OK;
    TRY(problem_name_row(problem, row, names));
    snprintf(default_name, sizeof default_name, "r%" PRId64, row + 1);
    if (strcmp(names->items[names->count - 1], default_name) != 0)
        *label = names->items[names->count - 1];
    return OK;
}

success phrase_nonlinear_row(struct text *text, const struct problem *problem, int64_t k,
                             char *const *columns, struct names *labels) {
    const struct nonlinear_row *row = &problem->nonlinear[k];
    const char *label = NULL;
    TRY(phrase_label(problem, problem->rows + k, labels, &label));
    phrase_row_opening(text, label, row->lower, row->upper);
    TRY(expression_print(&row->expression, columns, text));
    phrase_row_closing(text, row->lower, row->upper);
    return !text->failed;
}
