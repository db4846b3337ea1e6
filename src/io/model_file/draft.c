#include "io/model_file/draft.h"

#include <stdlib.h>

enum model_section { ROWS, BOUNDS, INTEGERS, BINARIES, START, MINIMIZE, MAXIMIZE, END };

static const struct keyword {
    const char *word, *second; /* `second` is NULL for a keyword of one word */
    enum model_section section;
} keywords[] = {
    {"minimize", NULL, MINIMIZE}, {"minimise", NULL, MINIMIZE}, {"min", NULL, MINIMIZE},
    {"maximize", NULL, MAXIMIZE}, {"maximise", NULL, MAXIMIZE}, {"max", NULL, MAXIMIZE},
    {"subject", "to", ROWS},      {"such", "that", ROWS},       {"s", "t", ROWS},
    {"st", NULL, ROWS},           {"bounds", NULL, BOUNDS},     {"integer", NULL, INTEGERS},
    {"integers", NULL, INTEGERS}, {"int", NULL, INTEGERS},      {"binary", NULL, BINARIES},
    {"binaries", NULL, BINARIES}, {"start", NULL, START},       {"end", NULL, END},
};

bool draft_is_keyword(struct token name) {
    for (int64_t k = 0; k < COUNT_OF(keywords); k++)
        if (token_is(name, keywords[k].word))
            return true;
    return false;
}

struct model_reader {
    struct draft *draft;
    struct lexer *lexer;
    struct variables variables;
    enum model_section section;
};

/* Where a name is followed by an operator it is a variable, whatever it is called. After a keyword
 * that no variable is likely to share, a sign begins the statement instead. */
static bool may_follow_keyword(const struct model_reader *reader, const struct keyword *keyword,
                               int kind) {
    bool is_objective = keyword->section == MINIMIZE || keyword->section == MAXIMIZE;
    if (kind == '+' || kind == '-')
        return keyword->second || (is_objective && !reader->draft->has_objective);
    return kind == TOKEN_NEWLINE || kind == TOKEN_END || kind == TOKEN_NAME ||
           kind == TOKEN_NUMBER || kind == ':' || kind == '(' || kind == ';';
}

static bool accept_keyword(struct model_reader *reader) {
    for (const struct keyword *keyword = keywords; keyword < keywords + COUNT_OF(keywords);
         keyword++) {
        if (!token_is(reader->lexer->token, keyword->word))
            continue;
        struct lexer ahead = *reader->lexer;
        lexer_advance(&ahead);
        lexer_accept(&ahead, '.');
        if (keyword->second && !token_is(ahead.token, keyword->second))
            continue;
        if (keyword->second)
            lexer_advance(&ahead);
        lexer_accept(&ahead, '.');
        if (!may_follow_keyword(reader, keyword, ahead.token.kind))
            continue;
        lexer_accept(&ahead, ':');
        *reader->lexer = ahead;
        reader->section = keyword->section;
        return true;
    }
    return false;
}

/* Makes a record for each variable that the parser has met since the last call. */
static success note_new_variables(struct model_reader *reader) {
    struct draft *draft = reader->draft;
    int64_t count = reader->variables.names->count;
    TRY(array_reserve(&draft->variables, &draft->variable_capacity, count, sizeof *draft->variables,
                      reader->lexer->error));
    while (draft->variable_count < count)
        draft->variables[draft->variable_count++] =
            (struct draft_variable){.lower = -INFINITY, .upper = INFINITY};
    return OK;
}

static void mark_used(struct draft *draft, const struct expression *expression) {
    for (int64_t i = 0; i < expression->count; i++)
        if (expression->nodes[i].operation == VARIABLE)
            draft->variables[expression->nodes[i].variable].is_used = true;
}

static struct draft_variable *read_variable(struct model_reader *reader) {
    int64_t index = 0;
    success ok =
        parse_variable(reader->lexer, reader->variables, &index) && note_new_variables(reader);
    return ok ? &reader->draft->variables[index] : NULL;
}

static success keep_objective_name(struct problem *problem, struct token token) {
    struct text name = {.error = problem->arena.error};
    problem->objective_name =
        token_name(token, &name) ? arena_text(&problem->arena, name.characters) : NULL;
    text_free(&name);
    return problem->objective_name != NULL;
}

/* The objective may be named, as in "profit: 3x" or "z = 3x". */
static success read_objective(struct model_reader *reader, const char *keyword) {
    struct lexer *lexer = reader->lexer;
    struct problem *problem = reader->draft->problem;
    if (reader->draft->has_objective)
        return LEXER_FAIL(lexer, keyword, "a model has one objective, and this is a second");
    reader->draft->has_objective = true;
    problem->maximize = reader->section == MAXIMIZE;
    reader->section = ROWS;
    while (lexer_accept(lexer, TOKEN_NEWLINE))
        ;
    int next = lexer_peek(lexer).kind;
    if (lexer->token.kind == TOKEN_NAME && (next == ':' || next == '=')) {
        TRY(keep_objective_name(problem, lexer->token));
        lexer_advance(lexer);
        lexer_advance(lexer);
    }
    const char *start = lexer->token.start;
    TRY(parse_expression(lexer, reader->variables, &problem->expression) &&
        check_finite_expression(lexer, start, &problem->expression) && note_new_variables(reader));
    mark_used(reader->draft, &problem->expression);
    return OK;
}

static success check_label(const struct model_reader *reader, struct token token,
                           const struct text *label) {
    const struct row_list *rows = &reader->draft->rows;
    return label->length == 0 ||
           (names_find(&rows->labels, label->characters, label->length) < 0 &&
            names_find(&rows->nonlinear_labels, label->characters, label->length) < 0) ||
           LEXER_FAIL(reader->lexer, token.start, "another row is already called '%s'",
                      label->characters);
}

static success add_row(struct model_reader *reader, struct parsed_row *row,
                       const struct polynomial *parts) {
    struct draft *draft = reader->draft;
    struct text label = {.error = reader->lexer->error};
    mark_used(draft, &row->expression);
    success ok = token_name(row->label, &label) && check_label(reader, row->label, &label) &&
                 row_list_add(&draft->rows, draft->problem, row, parts, label.characters);
    text_free(&label);
    return ok;
}

static void tighten(struct draft_variable *variable, double lower, double upper) {
    variable->lower = fmax(variable->lower, lower);
    variable->upper = fmin(variable->upper, upper);
}

static success add_bound(struct model_reader *reader, const struct parsed_row *row,
                         const struct polynomial *parts, const char *start) {
    if (!polynomial_is_linear(parts) || parts->linear.count != 1)
        return LEXER_FAIL(reader->lexer, start,
                          "a bound limits one variable; put this under 'subject to'");
    struct entry entry = parts->linear.items[0];
    double first = (limit_value(row->lower) - parts->constant) / entry.value;
    double second = (limit_value(row->upper) - parts->constant) / entry.value;
    tighten(&reader->draft->variables[entry.column], entry.value > 0 ? first : second,
            entry.value > 0 ? second : first);
    return OK;
}

/* Files the row under the current section, and frees its expression. */
static success add_constraint(struct model_reader *reader, struct parsed_row *row, bool parsed,
                              const char *start) {
    struct polynomial parts = {0};
    success ok = parsed && note_new_variables(reader) &&
                 row_expand_checked(reader->lexer, start, row, &parts) &&
                 (reader->section == BOUNDS ? add_bound(reader, row, &parts, start)
                                            : add_row(reader, row, &parts));
    polynomial_free(&parts);
    expression_free(&row->expression);
    return ok;
}

/* "x, y, z >= 0" gives each name the limits of the last. */
static success read_shared_limits(struct model_reader *reader) {
    struct lexer *lexer = reader->lexer, names = *lexer;
    struct parsed_row last = {0};
    int64_t count = 0, variable = 0;
    for (; lexer->token.kind == TOKEN_NAME && lexer_peek(lexer).kind == ','; count++)
        TRY(read_variable(reader) && lexer_accept(lexer, ','));
    const char *start = lexer->token.start;
    success ok = lexer->token.kind == TOKEN_NAME ? parse_row(lexer, reader->variables, &last)
                                                 : lexer_expected(lexer, "a variable");
    if (ok && last.expression.count != 1)
        ok = LEXER_FAIL(lexer, start, "a list of names takes a number, as in 'x, y >= 0'");
    for (; ok && count > 0; count--) {
        struct parsed_row row = {.lower = last.lower, .upper = last.upper};
        ok = parse_variable(&names, reader->variables, &variable) && lexer_accept(&names, ',') &&
             expression_push_variable(&row.expression, variable, lexer->error);
        ok = add_constraint(reader, &row, ok, start);
    }
    return add_constraint(reader, &last, ok, start);
}

static success read_constraint(struct model_reader *reader) {
    struct lexer *lexer = reader->lexer;
    const char *start = lexer->token.start;
    struct token next = lexer_peek(lexer);
    if (lexer->token.kind == TOKEN_NAME && next.kind == ',')
        return read_shared_limits(reader);
    if (lexer->token.kind == TOKEN_NAME && token_is(next, "free"))
        return read_variable(reader) && lexer_accept(lexer, TOKEN_NAME);
    bool number_leads = lexer->token.kind == TOKEN_NUMBER || lexer->token.kind == '-';
    struct parsed_row row;
    bool parsed = parse_row(lexer, reader->variables, &row);
    /* "0 <= x, y <= 1" may be two constraints or two ranges. */
    if (parsed && number_leads && row.expression.count == 1 &&
        isinf(row.lower) != isinf(row.upper) && lexer->token.kind == ',' &&
        lexer_peek(lexer).kind == TOKEN_NAME)
        parsed = LEXER_FAIL(lexer, lexer->token.start,
                            "it is not clear which limits belong to which name; use a line each");
    return add_constraint(reader, &row, parsed, start);
}

static success read_integers(struct model_reader *reader) {
    do {
        struct draft_variable *variable = read_variable(reader);
        TRY(variable);
        variable->is_integer = true;
        if (reader->section == BINARIES)
            tighten(variable, 0, 1);
    } while (reader->lexer->token.kind == TOKEN_NAME);
    return OK;
}

static success read_start(struct model_reader *reader) {
    struct lexer *lexer = reader->lexer;
    TRY(lexer_check_no_decimal_comma(lexer, lexer->token.start - 1));
    struct draft_variable *variable = read_variable(reader);
    TRY(variable && (lexer_accept(lexer, '=') || lexer_expected(lexer, "'=' and a start value")));
    const char *start = lexer->token.start;
    struct expression value = {0};
    success ok = parse_expression(lexer, reader->variables, &value) &&
                 check_finite_expression(lexer, start, &value) &&
                 (value.nodes[value.count - 1].operation == CONSTANT ||
                  LEXER_FAIL(lexer, start, "a start value must be a number"));
    variable->start = ok ? value.nodes[0].constant : 0;
    reader->draft->has_start = true;
    expression_free(&value);
    return ok;
}

static bool ends_statement(int kind) {
    return kind == TOKEN_NEWLINE || kind == TOKEN_END || kind == ';' || kind == ',';
}

static success read_statement(struct model_reader *reader) {
    struct lexer *lexer = reader->lexer;
    const char *start = lexer->token.start;
    bool has_keyword = accept_keyword(reader);
    if (reader->section == MINIMIZE || reader->section == MAXIMIZE)
        return read_objective(reader, start);
    if (has_keyword && ends_statement(lexer->token.kind))
        return OK;
    switch (reader->section) {
    case INTEGERS:
    case BINARIES:
        return read_integers(reader);
    case START:
        return read_start(reader);
    case END:
        return LEXER_FAIL(lexer, lexer->token.start, "nothing may follow 'end'");
    default:
        return read_constraint(reader);
    }
}

success draft_parse(struct draft *draft, struct lexer *lexer) {
    struct model_reader reader = {draft, lexer, {&draft->problem->column_names, 0}, ROWS};
    while (lexer->token.kind != TOKEN_END) {
        if (ends_statement(lexer->token.kind))
            lexer_advance(lexer);
        else
            TRY(read_statement(&reader) && (ends_statement(lexer->token.kind) ||
                                            lexer_expected(lexer, "the end of the line")));
    }
    return OK;
}

void draft_free(struct draft *draft) {
    free(draft->variables);
    row_list_free(&draft->rows);
}
