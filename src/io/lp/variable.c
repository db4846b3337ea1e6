#include "io/lp/variable.h"

#include "io/text/characters.h"
#include "model/expression/decimal.h"
#include "model/expression/typography.h"

#include <string.h>

static bool ends_in_separator(struct symbol name) {
    return name.start[name.length - 1] == ',' || name.start[name.length - 1] == ';';
}

/* As do the pieces of "3(x + y)", "x/2", "y;", a square as a superscript, or a difference with a
 * typographic minus. */
static bool looks_like_formula(struct symbol name) {
    int64_t open_brackets = 0;
    for (const char *at = name.start; at < name.start + name.length; at++) {
        open_brackets += (*at == '(') - (*at == ')');
        if (typographic_at(at).plain || (*at == '/' && is_digit(at[1])) ||
            strncmp(at, "\u00b2", 2) == 0)
            return true;
    }
    return open_brackets != 0 || *name.start == '(' || ends_in_separator(name);
}

static success add_column(struct scanner *scanner, struct symbol name) {
    /* In Shift JIS, GBK and Big5, the second byte of a letter may be that of a backslash. */
    if (name.start[name.length] == '\\' && !is_utf8(name.start, name.length))
        return LINE_FAIL(&scanner->lines,
                         "the backslash after '%.*s' may be part of a letter or begin a comment",
                         (int)smaller(name.length, 80), name.start);
    return (!looks_like_formula(name) ||
            listing_doubt_name(scanner->listing, name.start, name.length,
                               "is read as one variable; if it is a formula, write plain terms "
                               "such as '- 0.5 x'")) &&
           listing_add_column(scanner->listing, name.start, name.length);
}

success lp_read_column(struct scanner *scanner, int64_t *column) {
    struct symbol name = scanner->symbol;
    if (name.kind != LP_NAME)
        return LP_EXPECTED(scanner, "a variable");
    *column = names_find(&scanner->listing->column_names, name.start, name.length);
    if (*column < 0) {
        *column = scanner->listing->column_count;
        TRY(add_column(scanner, name));
    }
    return scanner_advance(scanner);
}

success lp_read_known_column(struct scanner *scanner, int64_t *column) {
    const struct names *names = &scanner->listing->column_names;
    struct symbol name = scanner->symbol;
    if (name.kind != LP_NAME || names_find(names, name.start, name.length) >= 0)
        return lp_read_column(scanner, column);
    if (ends_in_separator(name) && names_find(names, name.start, name.length - 1) >= 0)
        return LINE_FAIL(&scanner->lines,
                         "'%.*s' would be a new variable; part names by blanks alone",
                         (int)smaller(name.length, 80), name.start);
    return listing_doubt_name(scanner->listing, name.start, name.length,
                              "is in neither the objective nor a row; is it misspelt?") &&
           lp_read_column(scanner, column);
}
