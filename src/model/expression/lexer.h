/* Splits UTF-8 text into the tokens of expressions and model files. */
#pragma once

#include "core/text.h"

/* Single characters, such as '+' and '(', are their own kinds. */
enum {
    TOKEN_END = 0,
    TOKEN_NEWLINE = '\n',
    TOKEN_AT_MOST = '<',
    TOKEN_AT_LEAST = '>',
    TOKEN_NUMBER = 256,
    TOKEN_NAME,
    TOKEN_UNKNOWN
};

struct token {
    int kind;
    const char *start;
    int64_t length;
    double number;
};

/* Plain data: copy it to look ahead. */
struct lexer {
    const char *text, *place; /* the whole text, and what errors call it */
    struct token token;
    struct error *error;
    int64_t open_brackets; /* inside a bracket, or after an operator, a line goes on */
};

struct lexer lexer_start(const char *text, const char *place, struct error *error);
void lexer_advance(struct lexer *lexer);
struct token lexer_peek(const struct lexer *lexer);

/* Passes over the current token if it is of this kind. */
bool lexer_accept(struct lexer *lexer, int kind);

/* Whether the token is this word, in any case. */
bool token_is(struct token token, const char *word);

/* Appends the name that a token spells, without any quotes. */
success token_name(struct token token, struct text *name);

/* Sets an error that gives the line and column of `at` and shows that line. */
void lexer_error(const struct lexer *lexer, const char *at, const char *format, ...)
    PRINTF_LIKE(3, 4);
#define LEXER_FAIL(lexer, at, ...) (lexer_error(lexer, at, __VA_ARGS__), FAILED)

/* Fails if `at` is a comma between digits. That may also part two statements, so this is for a
 * text that has already failed to parse. */
success lexer_check_no_decimal_comma(const struct lexer *lexer, const char *at);

/* Sets the error "expected <what>, but found <the current token>", and fails. */
success lexer_expected(const struct lexer *lexer, const char *what);
