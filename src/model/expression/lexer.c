#include "model/expression/lexer.h"

#include "core/memory.h"
#include "model/expression/decimal.h"
#include "model/expression/typography.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { SPACE = ' ', SHOWN_EACH_SIDE = 60 };

/* Longer spellings come first. */
static const struct token_spelling {
    const char *text;
    int kind;
} spellings[] = {
    {"**", '^'},    {"<=", '<'},  {"=<", '<'},   {">=", '>'},   {"=>", '>'},     {"==", '='},
    {"\r\n", '\n'}, {"\r", '\n'}, {"\t", SPACE}, {"\f", SPACE}, {"\x1a", SPACE},
};

/* Letters of any alphabet may form names; the blocks of punctuation and symbols may not, so that
 * a superscript or a root sign is an error and never a new variable. */
static int letter_length(const char *at) {
    unsigned char byte = (unsigned char)*at;
    if (byte < 0x80)
        return byte == '_' || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
    bool subscript = byte == 0xe2 && (unsigned char)at[1] == 0x82 && (unsigned char)at[2] <= 0x89;
    bool symbol = byte == 0xc2 || byte == 0xe2 || byte == 0xef || typographic_at(at).plain;
    return subscript || !symbol ? utf8_length(at) : 0;
}

static struct token scan_name(const char *start) {
    const char *end = start;
    while (is_digit(*end) || letter_length(end) > 0)
        end += larger(letter_length(end), 1);
    return (struct token){TOKEN_NAME, start, end - start, 0};
}

/* Any name may stand in double quotes, with each of its own doubled. */
static struct token scan_quoted(const char *start) {
    const char *end = start + 1;
    while ((unsigned char)*end >= ' ' && *end != 0x7f && utf8_length(end) > 0 &&
           (*end != '"' || end[1] == '"'))
        end += *end == '"' ? 2 : utf8_length(end);
    if (*end != '"' || end == start + 1)
        return (struct token){TOKEN_UNKNOWN, start, end - start, 0};
    return (struct token){TOKEN_NAME, start, end + 1 - start, 0};
}

static struct token scan(const char *at) {
    if (*at == '#')
        return (struct token){SPACE, at, (int64_t)strcspn(at, "\r\n"), 0};
    struct token number = {TOKEN_NUMBER, at, 0, 0};
    number.length = decimal_read(at, "eE", &number.number);
    if (number.length > 0)
        return number;
    if (*at == '"')
        return scan_quoted(at);
    if (letter_length(at) > 0)
        return scan_name(at);
    if (strncmp(at, "\u221e", 3) == 0)
        return (struct token){TOKEN_NAME, at, 3, 0};
    struct typographic sign = typographic_at(at);
    if (sign.plain)
        return (struct token){sign.plain, at, sign.length, 0};
    for (int64_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *text = spellings[i].text;
        if (*at == *text && strncmp(at, text, strlen(text)) == 0)
            return (struct token){spellings[i].kind, at, (int64_t)strlen(text), 0};
    }
    if (strchr("+-*/^()=,:;. \n", *at))
        return (struct token){*at, at, *at != '\0', 0};
    return (struct token){TOKEN_UNKNOWN, at, larger(utf8_length(at), 1), 0};
}

void lexer_advance(struct lexer *lexer) {
    int previous = lexer->token.kind;
    lexer->open_brackets += (previous == '(') - (previous == ')');
    bool goes_on = lexer->open_brackets > 0 ||
                   (previous > 0 && previous < TOKEN_NUMBER && strchr("+-*/^<>=,", previous));
    do
        lexer->token = scan(lexer->token.start + lexer->token.length);
    while (lexer->token.kind == SPACE || (goes_on && lexer->token.kind == TOKEN_NEWLINE));
}

struct lexer lexer_start(const char *text, const char *place, struct error *error) {
    struct lexer lexer = {text, place, {TOKEN_NEWLINE, text, 0, 0}, error, 0};
    lexer_advance(&lexer);
    return lexer;
}

struct token lexer_peek(const struct lexer *lexer) {
    struct lexer ahead = *lexer;
    lexer_advance(&ahead);
    return ahead.token;
}

bool lexer_accept(struct lexer *lexer, int kind) {
    if (lexer->token.kind != kind)
        return false;
    lexer_advance(lexer);
    return true;
}

bool token_is(struct token token, const char *word) {
    return token.kind == TOKEN_NAME && (size_t)token.length == strlen(word) &&
           strncasecmp(token.start, word, (size_t)token.length) == 0;
}

success token_name(struct token token, struct text *name) {
    bool is_quoted = token.length > 0 && *token.start == '"';
    text_append(name, is_quoted || token.length == 0 ? "" : token.start,
                is_quoted ? 0 : token.length);
    for (int64_t k = 1; is_quoted && k < token.length - 1; k += token.start[k] == '"' ? 2 : 1)
        text_append(name, token.start + k, 1);
    return !name->failed;
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static int64_t count_characters(const char *from, const char *to) {
    int64_t count = 0;
    for (; from < to; from++)
        count += !continues_character(*from);
    return count;
}

/* Copies the part of the line around `at`, and returns where in the copy `at` falls. */
static int excerpt(const char *line, const char *at, char *shown) {
    const char *from = at - smaller(at - line, SHOWN_EACH_SIDE);
    const char *to = at + smaller((int64_t)strcspn(at, "\r\n"), SHOWN_EACH_SIDE);
    while (from < at && continues_character(*from))
        from++;
    while (to > at && continues_character(*to))
        to--;
    for (const char *byte = from; byte < to; byte++)
        *shown++ = (char)((unsigned char)*byte < ' ' ? ' ' : *byte);
    *shown = '\0';
    return (int)count_characters(from, at);
}

void lexer_error(const struct lexer *lexer, const char *at, const char *format, ...) {
    char cause[ERROR_MESSAGE_SIZE / 4], shown[2 * SHOWN_EACH_SIDE + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    bool at_end = !*at; /* then point at the last line that holds something */
    while (at_end && at > lexer->text && strchr(" \t\r\n", at[-1]))
        at--;
    const char *line = lexer->text;
    int64_t number = 1;
    for (const char *byte = line; byte < at; byte++) {
        if (*byte == '\n' || (*byte == '\r' && byte[1] != '\n')) {
            number++;
            line = byte + 1;
        }
    }
    int indent = excerpt(line, at, shown);
    error_set(lexer->error, WEDGE_ERROR_INPUT, "%s:%" PRId64 ":%" PRId64 ": %s\n  %s\n  %*s^",
              lexer->place, number, count_characters(line, at) + 1, cause, shown, indent, "");
}

success lexer_check_no_decimal_comma(const struct lexer *lexer, const char *at) {
    return *at != ',' || at == lexer->text || !is_digit(at[-1]) || !is_digit(at[1]) ||
           LEXER_FAIL(lexer, at, DECIMAL_COMMA_ADVICE);
}

success lexer_expected(const struct lexer *lexer, const char *what) {
    struct token token = lexer->token;
    TRY(lexer_check_no_decimal_comma(lexer, token.start));
    if (token.kind == TOKEN_END || token.kind == TOKEN_NEWLINE)
        return LEXER_FAIL(lexer, token.start, "expected %s, but the line ends", what);
    if ((unsigned char)*token.start < ' ')
        return LEXER_FAIL(lexer, token.start, "the control character 0x%02X is not text; remove it",
                          (unsigned char)*token.start);
    if (utf8_length(token.start) == 0)
        return LEXER_FAIL(lexer, token.start,
                          "byte 0x%02X is not UTF-8 text; save the file as UTF-8",
                          (unsigned char)*token.start);
    if (token.kind == TOKEN_UNKNOWN && *token.start == '"')
        return LEXER_FAIL(lexer, token.start, "this quoted name is empty or not closed");
    if (token.kind == TOKEN_UNKNOWN && (*token.start == '<' || *token.start == '>'))
        return LEXER_FAIL(lexer, token.start, "a strict inequality has no optimum; write '%c='",
                          *token.start);
    return LEXER_FAIL(lexer, token.start, "expected %s, but found '%.*s'", what,
                      (int)smaller(token.length, SHOWN_EACH_SIDE), token.start);
}
