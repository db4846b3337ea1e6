/* Splits an LP file into symbols. */
#pragma once

#include "io/text/listing.h"

/* '+', '-', '*', '^', '/', '[', ']', '<', '>' and '=' are their own kinds. */
enum {
    LP_NUMBER = 256,
    LP_NAME,
    LP_LABEL,
    LP_ARROW,
    LP_UNKNOWN,
    /* The headings, and the end of the file. */
    LP_MINIMIZE,
    LP_MAXIMIZE,
    LP_ROWS,
    LP_BOUNDS,
    LP_GENERALS,
    LP_BINARIES,
    LP_UNSUPPORTED,
    LP_END,
    LP_NOTHING
};

/* Its text lasts until the next advance. */
struct symbol {
    int kind;
    const char *start;
    int64_t length;
    double number;
    bool begins_line;
};

struct scanner {
    struct lines lines;
    struct listing *listing; /* tells names from keywords, and takes the notes */
    struct symbol symbol;
    const char *next;
    int64_t previous_line; /* of the symbol before */
    bool has_heading, capitalizes_headings;
    bool follows_range_note; /* the symbol comes right after LP_RANGE_NOTE */
    double commented_constant;
};

/* Stands before a row that only gives the upper limit of the one before. */
#define LP_RANGE_NOTE "\\ wedge range"

/* CPLEX gives the problem's name in this comment. */
#define LP_TITLE_LEAD "\\Problem name: "

/* Whether a heading is this word, or begins with it. */
bool lp_begins_heading(const char *word);

success scanner_advance(struct scanner *scanner);

/* Whether the symbol is this word, in any case. */
bool symbol_is(struct symbol symbol, const char *word);

/* Sets the error "expected <what>, but found <the symbol>". */
void scanner_set_expected(struct scanner *scanner, const char *what);
#define LP_EXPECTED(scanner, what) (scanner_set_expected(scanner, what), FAILED)
