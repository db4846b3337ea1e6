#include "io/lp/scanner.h"

#include "io/text/characters.h"
#include "io/text/notes.h"
#include "model/expression/decimal.h"
#include "model/expression/typography.h"

#include <string.h>
#include <strings.h>

/* A heading that begins another comes after it. */
static const struct lp_heading {
    const char *words;
    int kind;
} headings[] = {
    {"minimize multi-objectives", LP_UNSUPPORTED},
    {"maximize multi-objectives", LP_UNSUPPORTED},
    {"general constraints", LP_UNSUPPORTED},
    {"minimize", LP_MINIMIZE},
    {"minimise", LP_MINIMIZE},
    {"minimum", LP_MINIMIZE},
    {"min", LP_MINIMIZE},
    {"maximize", LP_MAXIMIZE},
    {"maximise", LP_MAXIMIZE},
    {"maximum", LP_MAXIMIZE},
    {"max", LP_MAXIMIZE},
    {"subject to", LP_ROWS},
    {"such that", LP_ROWS},
    {"st", LP_ROWS},
    {"s.t.", LP_ROWS},
    {"st.", LP_ROWS},
    {"lazy constraints", LP_ROWS},
    {"bounds", LP_BOUNDS},
    {"bound", LP_BOUNDS},
    {"generals", LP_GENERALS},
    {"general", LP_GENERALS},
    {"gen", LP_GENERALS},
    {"integers", LP_GENERALS},
    {"integer", LP_GENERALS},
    {"int", LP_GENERALS},
    {"binaries", LP_BINARIES},
    {"binary", LP_BINARIES},
    {"bin", LP_BINARIES},
    {"semi-continuous", LP_UNSUPPORTED},
    {"semi-integer", LP_UNSUPPORTED},
    {"semis", LP_UNSUPPORTED},
    {"semi", LP_UNSUPPORTED},
    {"sos", LP_UNSUPPORTED},
    {"sos1", LP_UNSUPPORTED},
    {"sos2", LP_UNSUPPORTED},
    {"user cuts", LP_UNSUPPORTED},
    {"pwlobj", LP_UNSUPPORTED},
    {"pwl", LP_UNSUPPORTED},
    {"scenario", LP_UNSUPPORTED},
    {"end", LP_END},
};

bool symbol_is(struct symbol symbol, const char *word) {
    return (size_t)symbol.length == strlen(word) &&
           strncasecmp(symbol.start, word, strlen(word)) == 0;
}

bool lp_begins_heading(const char *word) {
    for (int64_t k = 0; k < COUNT_OF(headings); k++)
        if (symbol_is((struct symbol){.start = headings[k].words,
                                      .length = (int64_t)strcspn(headings[k].words, " ")},
                      word))
            return true;
    return false;
}

static bool ends_name(char c) {
    return (unsigned char)c <= ' ' || strchr("+-*^<>=:]\\", c);
}

/* Gurobi's names may have subscripts, as in x[1,-2]. */
static const char *skip_name(const char *at) {
    for (int64_t depth = 0; depth > 0 ? (unsigned char)*at > ' ' : !ends_name(*at); at++)
        depth += (*at == '[') - (*at == ']');
    return at;
}

/* Where these words end, if the text begins with them; else NULL. */
static const char *match_words(const char *at, const char *words) {
    for (; *words; words++) {
        if (*words == ' ' ? !is_blank(*at) : (*at | 0x20) != *words)
            return NULL;
        at = *words == ' ' ? skip_blanks(at) : at + 1;
    }
    return ends_name(*at) ? at : NULL;
}

static bool is_column(const struct scanner *scanner, const char *start, const char *end) {
    return names_find(&scanner->listing->column_names, start, end - start) >= 0;
}

/* Writers do not all keep variables and rows from being called `end`, `gen` or `max`. */
static bool is_heading(const struct scanner *scanner, const struct lp_heading *heading,
                       const char *at, const char *end, bool is_indented) {
    const char *after = skip_blanks(end);
    if (strchr(heading->words, ' ') || !scanner->has_heading)
        return true;
    if (heading->kind == LP_MINIMIZE || heading->kind == LP_MAXIMIZE)
        return false;
    if (*after && (strchr(":<>=", *after) || match_words(after, "free")))
        return false;
    bool looks_like_data = is_indented || (scanner->capitalizes_headings && *at >= 'a');
    return !(looks_like_data && is_column(scanner, at, end));
}

static bool scan_heading(struct scanner *scanner, const char *at, bool is_indented) {
    for (const struct lp_heading *heading = headings; heading < headings + COUNT_OF(headings);
         heading++) {
        const char *end = match_words(at, heading->words);
        if (!end || !is_heading(scanner, heading, at, end, is_indented))
            continue;
        scanner->capitalizes_headings |= !scanner->has_heading && *at < 'a';
        scanner->has_heading = true;
        scanner->symbol = (struct symbol){heading->kind, at, end - at, 0, true};
        scanner->next = skip_blanks(end) + (*skip_blanks(end) == ':');
        return true;
    }
    return false;
}

/* A label that begins its line may hold any sign but a relation. */
static bool scan_label(struct scanner *scanner, const char *at, bool begins_line) {
    const char *end = begins_line ? at + strcspn(at, " \t:<>=\\") : skip_name(at);
    if (end == at || *skip_blanks(end) != ':')
        return false;
    scanner->symbol = (struct symbol){LP_LABEL, at, end - at, 0, begins_line};
    scanner->next = skip_blanks(end) + 1;
    return true;
}

static struct symbol scan_plain(const struct scanner *scanner, const char *at) {
    struct symbol symbol = {.kind = LP_NUMBER, .start = at};
    symbol.length = decimal_read(at, "eE", &symbol.number);
    if (symbol.length > 0)
        return at[symbol.length] == '.' || at[symbol.length] == ','
                   ? (struct symbol){LP_UNKNOWN, at, skip_name(at) - at, 0, false}
                   : symbol;
    struct typographic sign = typographic_at(at);
    if (sign.plain && strchr("-*<>", sign.plain))
        return (struct symbol){sign.plain, at, sign.length, 0, false};
    if (strncmp(at, "->", 2) == 0)
        return (struct symbol){LP_ARROW, at, 2, 0, false};
    if (*at == '=' && (at[1] == '<' || at[1] == '>'))
        return (struct symbol){at[1], at, 2, 0, false};
    if (strchr("<>=", *at))
        return (struct symbol){*at, at, 1 + (at[1] == '='), 0, false};
    if (strchr("+-*^[]", *at) || (*at == '/' && scanner->symbol.kind == ']'))
        return (struct symbol){*at, at, 1, 0, false};
    symbol = (struct symbol){*at == ':' ? LP_UNKNOWN : LP_NAME, at, larger(skip_name(at) - at, 1),
                             INFINITY, false};
    if (symbol_is(symbol, "nan"))
        symbol.kind = LP_UNKNOWN;
    if (symbol_is(symbol, "inf") || symbol_is(symbol, "infinity"))
        symbol.kind = LP_NUMBER;
    return symbol;
}

static success read_title(struct scanner *scanner, const char *comment, const char *lead) {
    if (strncmp(comment, lead, strlen(lead)) != 0 || scanner->listing->title.count > 0)
        return OK;
    const char *title = skip_blanks(comment + strlen(lead));
    return listing_add_name(scanner->listing, &scanner->listing->title, title,
                            (int64_t)strcspn(title, " \t"));
}

/* GLPK gives the objective's constant in a comment only. */
static success read_comment(struct scanner *scanner, const char *comment) {
    static const char lead[] = "\\* constant term = ";
    if (strncmp(comment, lead, strlen(lead)) == 0) {
        const char *number = comment + strlen(lead);
        double size = 0;
        decimal_read(number + (*number == '-'), "eE", &size);
        scanner->commented_constant = *number == '-' ? -size : size;
    }
    TRY(read_title(scanner, comment, LP_TITLE_LEAD) &&
        read_title(scanner, comment, "\\* Problem: "));
    if (strncmp(comment, LP_RANGE_NOTE, strlen(LP_RANGE_NOTE)) != 0)
        return notes_take(scanner->listing, comment + 1);
    scanner->follows_range_note = true;
    return OK;
}

/* A no-break space parts words even between letters, as in "Subject To". */
static char *with_plain_spaces(const struct scanner *scanner, char *line) {
    if (scanner->lines.is_plain || *line == '\\')
        return line;
    for (char *at = line; (at = strstr(at, "\u00a0"));)
        at[0] = at[1] = ' ';
    make_spaces_plain(line, "+-*^<>=:[]\\");
    return line;
}

success scanner_advance(struct scanner *scanner) {
    const char *at = skip_blanks(scanner->next ? scanner->next : "");
    char *line = NULL;
    scanner->previous_line = scanner->lines.number;
    scanner->follows_range_note = false;
    for (; !*at || *at == '\\'; at = skip_blanks(with_plain_spaces(scanner, line))) {
        TRY((!*at || read_comment(scanner, at)) && lines_next(&scanner->lines, &line));
        if (!line) {
            scanner->symbol = (struct symbol){LP_NOTHING, "", 0, 0, true};
            scanner->next = NULL;
            return OK;
        }
    }
    TRY(!line || lines_check_no_escape(&scanner->lines, line));
    if ((line && scan_heading(scanner, at, at > line)) || scan_label(scanner, at, line != NULL))
        return OK;
    scanner->symbol = scan_plain(scanner, at);
    scanner->symbol.begins_line = line != NULL;
    scanner->next = at + scanner->symbol.length;
    return OK;
}

static const char *advice(struct symbol symbol) {
    if (symbol.kind == LP_UNKNOWN && memchr(symbol.start, ',', (size_t)symbol.length))
        return "; " DECIMAL_COMMA_ADVICE;
    return *symbol.start == ';'
               ? "; the CPLEX LP format has no semicolons, and that of lp_solve is not read"
               : "";
}

void scanner_set_expected(struct scanner *scanner, const char *what) {
    struct symbol symbol = scanner->symbol;
    bool ended_before =
        symbol.begins_line && (symbol.kind == LP_LABEL || symbol.kind >= LP_MINIMIZE);
    if (ended_before && scanner->previous_line > 0)
        scanner->lines.number = scanner->previous_line;
    if (symbol.kind == LP_NOTHING)
        lines_set_error(&scanner->lines, "expected %s, but the file ends; is it cut short?", what);
    else if (symbol.kind == LP_ARROW)
        lines_set_error(&scanner->lines, "indicator constraints are not supported");
    else
        lines_set_error(&scanner->lines, "expected %s, but found '%.*s'%s", what,
                        (int)smaller(symbol.length, 80), symbol.start, advice(symbol));
}
