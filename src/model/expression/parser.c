#include "model/expression/parser.h"

#include "core/memory.h"
#include "model/expression/decimal.h"
#include "rows/kind/hard.h"

#include <math.h>
#include <stdio.h>

struct parser {
    struct lexer *lexer;
    struct variables variables;
    struct expression *expression;
    int depth;
};

static const struct node *last_node(const struct expression *expression) {
    return &expression->nodes[expression->count - 1];
}

/* Infinity may stand only as a whole limit, with or without a sign. */
static success apply(struct parser *parser, enum operation operation, const char *at) {
    struct expression *expression = parser->expression;
    const struct node *right = last_node(expression);
    const struct node *left = is_binary(operation)
                                  ? &expression->nodes[left_operand(expression, expression->count)]
                                  : right;
    if (operation != NEGATE && (isinf(left->constant) || isinf(right->constant)))
        return LEXER_FAIL(parser->lexer, at, "infinity can only be a whole limit");
    if (operation == DIVIDE && right->operation == CONSTANT && right->constant == 0)
        return LEXER_FAIL(parser->lexer, at, "division by zero");
    TRY(expression_apply(expression, operation, parser->lexer->error));
    return operation == NEGATE || isfinite(last_node(expression)->constant) ||
           LEXER_FAIL(parser->lexer, at, "this has no finite value");
}

/* The number of a variable written x1, x2, ..., from 0; else -1. */
static int64_t numbered_variable(struct token token, int64_t count) {
    if (token.start[0] != 'x' || token.length < 2 || token.length > 12 || token.start[1] == '0')
        return -1;
    int64_t number = 0;
    for (int64_t i = 1; i < token.length; i++) {
        if (!is_digit(token.start[i]))
            return -1;
        number = 10 * number + (token.start[i] - '0');
    }
    return number <= count ? number - 1 : -1;
}

success parse_variable(struct lexer *lexer, struct variables variables, int64_t *variable) {
    struct token token = lexer->token;
    if (token.kind != TOKEN_NAME)
        return lexer_expected(lexer, "a variable");
    struct text name = {.error = lexer->error};
    success ok = token_name(token, &name);
    *variable = ok ? names_find(variables.names, name.characters, name.length) : 0;
    if (*variable < 0 && variables.count == 0) {
        *variable = variables.names->count;
        ok = names_add(variables.names, name.characters, name.length, lexer->error);
    }
    text_free(&name);
    TRY(ok);
    if (*variable < 0)
        *variable = numbered_variable(token, variables.count);
    if (*variable < 0)
        return LEXER_FAIL(lexer, token.start, "unknown variable '%.*s'", (int)token.length,
                          token.start);
    lexer_advance(lexer);
    return OK;
}

static success parse_sum(struct parser *parser);

static success parse_bracket(struct parser *parser) {
    const char *opening = parser->lexer->token.start;
    lexer_advance(parser->lexer);
    TRY(parse_sum(parser));
    if (lexer_accept(parser->lexer, ')'))
        return OK;
    struct token found = parser->lexer->token;
    if (found.kind == TOKEN_UNKNOWN || found.kind == ',')
        return lexer_expected(parser->lexer, "an operator or ')'");
    return LEXER_FAIL(parser->lexer, opening, "this bracket is not closed where its sum ends");
}

static int64_t find_function(struct token token) {
    for (int64_t i = 0; function_name(i); i++)
        if (token_is(token, function_name(i)))
            return i;
    return -1;
}

static success parse_call(struct parser *parser) {
    struct token name = parser->lexer->token;
    int64_t function = find_function(name);
    if (function < 0) {
        char word[64];
        snprintf(word, sizeof word, "%.*s", (int)smaller(name.length, 60), name.start);
        return LEXER_FAIL(parser->lexer, name.start,
                          "unknown function '%s'; the nearest is '%s', and a product needs its '*'",
                          word, token_is(name, "ln") ? "log" : nearest_word(word, function_name));
    }
    lexer_advance(parser->lexer);
    return parse_bracket(parser) && apply(parser, (enum operation)(SQRT + function), name.start);
}

/* NaN for a name that is not a constant's. */
static double find_constant(struct token name) {
    if (token_is(name, "pi") || token_is(name, "\u03c0"))
        return M_PI;
    bool infinite = token_is(name, "inf") || token_is(name, "infinity") || token_is(name, "\u221e");
    return infinite ? INFINITY : NAN;
}

/* A column that a file calls `pi` stays a column. */
static double named_constant(const struct parser *parser, struct token token) {
    double constant = find_constant(token);
    return isnan(constant) || names_find(parser->variables.names, token.start, token.length) >= 0
               ? NAN
               : constant;
}

bool parser_reserves(struct token name) {
    return !isnan(find_constant(name)) || token_is(name, "nan") || find_function(name) >= 0;
}

static success parse_primary(struct parser *parser) {
    struct lexer *lexer = parser->lexer;
    struct token token = lexer->token;
    if (token.kind == '(')
        return parse_bracket(parser);
    if (token.kind != TOKEN_NUMBER && token.kind != TOKEN_NAME)
        return lexer_expected(lexer, "a number, a variable or '('");
    if (token.kind == TOKEN_NAME && lexer_peek(lexer).kind == '(')
        return parse_call(parser);
    if (token_is(token, "nan"))
        return LEXER_FAIL(lexer, token.start, "NaN is not a number");
    double constant = token.kind == TOKEN_NUMBER ? token.number : named_constant(parser, token);
    if (!isnan(constant)) {
        lexer_advance(lexer);
        return expression_push_constant(parser->expression, constant, lexer->error);
    }
    if (parser->variables.count == 0 && find_function(token) >= 0)
        return LEXER_FAIL(lexer, token.start, "a function needs brackets around its argument");
    int64_t variable = 0;
    return parse_variable(lexer, parser->variables, &variable) &&
           expression_push_variable(parser->expression, variable, lexer->error);
}

static success parse_factor(struct parser *parser);

static success parse_signed_power(struct parser *parser) {
    struct lexer *lexer = parser->lexer;
    const char *at = lexer->token.start;
    if (lexer_accept(lexer, '+'))
        return parse_factor(parser);
    if (lexer_accept(lexer, '-'))
        return parse_factor(parser) && apply(parser, NEGATE, at);
    TRY(parse_primary(parser));
    at = lexer->token.start;
    if (lexer_accept(lexer, '^'))
        return parse_factor(parser) && apply(parser, POWER, at);
    return OK;
}

/* All recursion passes through here. */
static success parse_factor(struct parser *parser) {
    if (parser->depth > NESTING_LIMIT)
        return LEXER_FAIL(parser->lexer, parser->lexer->token.start,
                          "the expression is nested deeper than the limit of %d levels",
                          NESTING_LIMIT);
    parser->depth++;
    bool parsed = parse_signed_power(parser);
    parser->depth--;
    return parsed;
}

/* A constant multiplies a name or a bracket that follows it, as in 2x. People mean different things
 * by 1/2x, so that is refused. */
static success parse_product(struct parser *parser) {
    struct lexer *lexer = parser->lexer;
    enum operation operation = CONSTANT;
    for (const char *at = NULL;;) {
        TRY(parse_factor(parser));
        bool constant = last_node(parser->expression)->operation == CONSTANT;
        bool may_imply = constant && operation != DIVIDE;
        TRY(!at || apply(parser, operation, at));
        at = lexer->token.start;
        operation = lexer->token.kind == '/' ? DIVIDE : MULTIPLY;
        if (lexer_accept(lexer, '*') || lexer_accept(lexer, '/'))
            continue;
        if (lexer->token.kind != TOKEN_NAME && lexer->token.kind != '(')
            return OK;
        if (!may_imply)
            return LEXER_FAIL(lexer, at, "an operator is missing here; write '*' for a product");
    }
}

static success parse_sum(struct parser *parser) {
    struct lexer *lexer = parser->lexer;
    TRY(parse_product(parser));
    while (lexer->token.kind == '+' || lexer->token.kind == '-') {
        struct token sign = lexer->token;
        lexer_advance(lexer);
        TRY(parse_product(parser) && apply(parser, sign.kind == '+' ? ADD : SUBTRACT, sign.start));
    }
    return OK;
}

success parse_expression(struct lexer *lexer, struct variables variables,
                         struct expression *expression) {
    struct parser parser = {lexer, variables, expression, 0};
    return parse_sum(&parser);
}

success check_finite_expression(const struct lexer *lexer, const char *start,
                                const struct expression *expression) {
    return isfinite(last_node(expression)->constant) ||
           LEXER_FAIL(lexer, start, "infinity can only be a limit");
}

success parse_whole_expression(const char *text, const char *place, struct variables variables,
                               struct expression *expression, struct error *error) {
    struct lexer lexer = lexer_start(text, place, error);
    lexer.open_brackets++; /* so that line ends are spaces */
    lexer_accept(&lexer, TOKEN_NEWLINE);
    if (lexer.token.kind == TOKEN_END)
        return OK;
    return parse_expression(&lexer, variables, expression) &&
           (lexer.token.kind == TOKEN_END || lexer_expected(&lexer, "an operator")) &&
           check_finite_expression(&lexer, text, expression);
}

static bool is_relation(int kind) {
    return kind == TOKEN_AT_MOST || kind == TOKEN_AT_LEAST || kind == '=';
}

/* Makes the last subtree, a constant, a limit. `left` says on which side of the relation it is. */
static void take_limit(struct parsed_row *row, int relation, bool left) {
    double limit = row->expression.nodes[--row->expression.count].constant;
    if (relation == '=' || (relation == TOKEN_AT_MOST) == left)
        row->lower = limit;
    if (relation == '=' || (relation == TOKEN_AT_MOST) != left)
        row->upper = limit;
}

/* Reads "<relation> b" after the row's expression. */
static success parse_right_side(struct parser *parser, struct parsed_row *row, bool constant_only) {
    struct token relation = parser->lexer->token;
    lexer_advance(parser->lexer);
    const char *start = parser->lexer->token.start;
    TRY(parse_sum(parser));
    if (last_node(&row->expression)->operation != CONSTANT) {
        if (constant_only)
            return LEXER_FAIL(parser->lexer, start, "both ends of a range must be numbers");
        TRY(apply(parser, SUBTRACT, relation.start));
        TRY(expression_push_constant(&row->expression, 0, parser->lexer->error));
    }
    take_limit(row, relation.kind, false);
    return OK;
}

/* Reads "<relation> a [<relation> number]" after a leading number. */
static success parse_after_limit(struct parser *parser, struct parsed_row *row) {
    struct lexer *lexer = parser->lexer;
    int relation = lexer->token.kind;
    take_limit(row, relation, true);
    lexer_advance(lexer);
    const char *start = lexer->token.start;
    TRY(parse_sum(parser) && check_finite_expression(lexer, start, &row->expression));
    if (!is_relation(lexer->token.kind))
        return OK;
    if (lexer->token.kind != relation || relation == '=')
        return LEXER_FAIL(lexer, lexer->token.start, "a range needs '<=' twice or '>=' twice");
    return parse_right_side(parser, row, true);
}

success parse_row(struct lexer *lexer, struct variables variables, struct parsed_row *row) {
    *row = (struct parsed_row){.lower = -INFINITY, .upper = INFINITY};
    struct parser parser = {lexer, variables, &row->expression, 0};
    bool may_label = lexer->token.kind == TOKEN_NAME || lexer->token.kind == TOKEN_NUMBER;
    if (may_label && lexer_peek(lexer).kind == ':') {
        row->label = lexer->token;
        lexer_advance(lexer);
        lexer_advance(lexer);
    }
    const char *start = lexer->token.start;
    TRY(parse_sum(&parser));
    if (!is_relation(lexer->token.kind))
        return (start == lexer->text || lexer_check_no_decimal_comma(lexer, start - 1)) &&
               lexer_expected(lexer, "'<=', '>=' or '='");
    TRY(last_node(&row->expression)->operation == CONSTANT ? parse_after_limit(&parser, row)
                                                           : parse_right_side(&parser, row, false));
    if (is_relation(lexer->token.kind))
        return LEXER_FAIL(lexer, start, "both ends of a range must be numbers");
    return (row->lower < NO_LIMIT && row->upper > -NO_LIMIT) ||
           LEXER_FAIL(lexer, start, "no point can meet this infinite limit");
}

int64_t highest_numbered_variable(const char *text) {
    int64_t highest = 0;
    for (struct lexer lexer = lexer_start(text, "", NULL); lexer.token.kind != TOKEN_END;
         lexer_advance(&lexer))
        highest = larger(highest, numbered_variable(lexer.token, INT64_MAX) + 1);
    return highest;
}
