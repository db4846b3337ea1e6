#include "io/nl/screen.h"

#include "io/nl/operators.h"
#include "rows/store.h"

/* What the library's table `optype` says of an operator. */
enum { UNARY = 1, BINARY = 2, EXTREMUM = 3, PIECEWISE = 4, CONDITIONAL = 5, SUM = 6 };

enum { LONGEST_SUFFIX = 128 };

struct nl_screen {
    ASL *asl;
    EdRead scanner;
    const char *path;
    struct error *error;
    struct screening *screening;
    struct outline *defined;
    int defined_count, shared_count; /* the first are shared by several functions */
    bool *has_gradient;              /* by function */
    bool has_limits, has_bounds, has_column_counts, has_letter, ok;
    size_t row_entries, objective_entries;
};

static success fail(const struct nl_screen *screen, const char *cause) {
    FILE *file = screen->scanner.nl;
    if (feof(file))
        return FAIL_INPUT(screen->error, "%s: the file is cut short", screen->path);
    if (screen->asl->i.binary_nl_)
        return FAIL_INPUT(screen->error, "%s: before byte %ld: %s", screen->path, ftell(file),
                          cause);
    return FAIL_INPUT(screen->error, "%s:%ld: %s", screen->path, (long)screen->scanner.Line, cause);
}

/* The library's scanner would take "2,5" in a text file for 2, so the line that it has just
 * read is looked at again. A letter that was peeked at comes before the numbers. */
static bool has_numbers(const struct nl_screen *screen, int count) {
    const char *at = screen->scanner.rl_buf + screen->has_letter;
    for (int k = 0; k < count && !screen->asl->i.binary_nl_; k++) {
        char *end = NULL;
        strtod_ASL(at, &end);
        if (!(end > at && strchr(" \t#", *end)))
            return false;
        at = end;
    }
    return true;
}

#define SCAN(screen, count, ...)                                                                   \
    ((screen)->has_letter = !(screen)->scanner.lineinc,                                            \
     ((screen)->asl->i.xscanf_(&(screen)->scanner, __VA_ARGS__) >= (count) &&                      \
      has_numbers(screen, count)) ||                                                               \
         fail(screen, "a number is missing or malformed"))

static success check_range(const struct nl_screen *screen, int value, int least, int end) {
    return (value >= least && value < end) || fail(screen, "an index or a count is out of range");
}

static success check_finite(const struct nl_screen *screen, double value) {
    return isfinite(value) ||
           fail(screen, isnan(value) ? "a number is NaN" : "a number is infinite");
}

static success note_variable(const struct nl_screen *screen, int index, int depth,
                             struct outline *outline) {
    int columns = screen->asl->i.n_var_;
    TRY(check_range(screen, index, 0, columns + screen->defined_count));
    if (index < columns)
        return OK;
    const struct outline *defined = &screen->defined[index - columns];
    outline->is_foreign |= defined->is_foreign;
    outline->depth = (int)larger(outline->depth, depth + 1 + defined->depth);
    outline->borrowed_nodes += defined->nodes + defined->borrowed_nodes;
    return defined->is_present || fail(screen, "a defined variable is used before its definition");
}

static success screen_number(struct nl_screen *screen, int letter) {
    double number = 0;
    fint whole = 0;
    if (letter == 's' || letter == 'l')
        return SCAN(screen, 1, letter == 's' ? "%hd" : "%ld", &whole);
    if (letter != 'n')
        return fail(screen, "expected an operator, a variable or a number");
    return SCAN(screen, 1, "%lf", &number) && check_finite(screen, number);
}

static success count_operands(struct nl_screen *screen, int code, int *count) {
    int kind = code >= 0 && code < CODE_LIMIT && !code_is_refused(code) ? optype[code] : 0;
    *count = kind == CONDITIONAL ? 3 : kind;
    if (kind == UNARY || kind == BINARY || kind == CONDITIONAL)
        return OK;
    if (kind != EXTREMUM && kind != PIECEWISE && kind != SUM)
        return fail(screen, "wedge does not take this operator");
    int least = kind == SUM ? 3 : kind == PIECEWISE ? 2 : 1;
    TRY(SCAN(screen, 1, "%d", count) && check_range(screen, *count, least, INT32_MAX / 64));
    if (kind != PIECEWISE)
        return OK;
    for (int k = 0; k < 2 * *count - 1; k++)
        TRY(screen_number(screen, edag_peek(&screen->scanner)));
    *count = 1;
    return OK;
}

static success screen_expression(struct nl_screen *screen, int depth, struct outline *outline) {
    int letter = edag_peek(&screen->scanner), number = 0, count = 0;
    outline->nodes++;
    outline->depth = (int)larger(outline->depth, depth);
    if (depth > NL_NESTING_LIMIT)
        return fail(screen, "an expression is nested deeper than the limit of 5000");
    if (letter == 'v')
        return SCAN(screen, 1, "%d", &number) && note_variable(screen, number, depth, outline);
    if (letter != 'o')
        return screen_number(screen, letter);
    TRY(SCAN(screen, 1, screen->asl->i.opfmt, &number) && count_operands(screen, number, &count));
    outline->is_foreign |= !code_is_translated(number);
    screen->screening->is_rough |= !code_is_translated(number) && !code_is_other_smooth(number);
    for (int k = 0; k < count; k++)
        TRY(screen_expression(screen, depth + 1, outline));
    return OK;
}

static success screen_root(struct nl_screen *screen, struct outline *outline) {
    TRY(!outline->is_present || fail(screen, "this segment comes twice"));
    TRY(screen_expression(screen, 0, outline));
    outline->is_present = true;
    return OK;
}

static success screen_function(struct nl_screen *screen, bool is_objective) {
    ASL *asl = screen->asl;
    int index = 0, sense = 0;
    TRY(is_objective ? SCAN(screen, 2, "%d %d", &index, &sense) : SCAN(screen, 1, "%d", &index));
    return check_range(screen, index, 0, is_objective ? n_obj : n_con) &&
           check_range(screen, sense, 0, 2) &&
           screen_root(screen, &screen->screening->functions[is_objective * n_con + index]);
}

static success screen_defined_variable(struct nl_screen *screen) {
    ASL *asl = screen->asl;
    int index = 0, count = 0, owner = 0, column = 0;
    double coefficient = 0;
    TRY(SCAN(screen, 3, "%d %d %d", &index, &count, &owner) &&
        check_range(screen, index, n_var, n_var + screen->defined_count) &&
        check_range(screen, count, 0, n_var + screen->defined_count));
    if ((index - n_var < screen->shared_count) != (owner == 0))
        return fail(screen, "this defined variable's use contradicts the header");
    struct outline *outline = &screen->defined[index - n_var];
    outline->nodes += 4.0 * count;
    for (int k = 0; k < count; k++)
        TRY(SCAN(screen, 2, "%d %lf", &column, &coefficient) && check_finite(screen, coefficient) &&
            note_variable(screen, column, 0, outline));
    return screen_root(screen, outline);
}

/* Up to `end` pairs of an index below `end` and a number. */
static success screen_pairs(struct nl_screen *screen, int count, int end, bool must_ascend) {
    int index = 0;
    double value = 0;
    TRY(check_range(screen, count, 0, end + 1));
    for (int k = 0, last = -1; k < count; k++, last = index) {
        TRY(SCAN(screen, 2, "%d %lf", &index, &value) && check_range(screen, index, 0, end) &&
            check_finite(screen, value));
        TRY(!must_ascend || index > last || fail(screen, "the variables are not in rising order"));
    }
    return OK;
}

static success screen_gradient(struct nl_screen *screen, bool is_objective) {
    ASL *asl = screen->asl;
    int index = 0, count = 0;
    TRY(SCAN(screen, 2, "%d %d", &index, &count) &&
        check_range(screen, index, 0, is_objective ? n_obj : n_con) &&
        check_range(screen, count, 1, n_var + 1));
    bool *seen = &screen->has_gradient[is_objective * n_con + index];
    TRY(!*seen || fail(screen, "this segment comes twice"));
    TRY(is_objective || screen->has_column_counts || fail(screen, "the k segment must come first"));
    *seen = true;
    *(is_objective ? &screen->objective_entries : &screen->row_entries) += (size_t)count;
    return screen_pairs(screen, count, n_var, is_objective);
}

/* A line's digit says what follows: both limits, the upper, the lower, none, or their one value. */
static success screen_limits(struct nl_screen *screen, int count) {
    screen->asl->i.xscanf_(&screen->scanner, "");
    for (int k = 0; k < count; k++) {
        double first = 0, second = 0;
        int kind = edag_peek(&screen->scanner) - '0';
        TRY((kind >= 0 && kind <= 4) || fail(screen, "expected a kind of limit, from 0 to 4"));
        if (kind == 3)
            screen->asl->i.xscanf_(&screen->scanner, "");
        else
            TRY(SCAN(screen, kind == 0 ? 2 : 1, kind == 0 ? "%lf %lf" : "%lf", &first, &second));
        double lower = kind == 1 ? 0 : first, upper = kind == 0 ? second : kind == 2 ? 0 : first;
        TRY((lower < NO_LIMIT && upper > -NO_LIMIT) ||
            fail(screen, "a limit is NaN, or infinite on the side that no point meets"));
    }
    return OK;
}

static success screen_column_counts(struct nl_screen *screen) {
    int count = 0, sum = 0, columns = screen->asl->i.n_var_;
    TRY(SCAN(screen, 1, "%d", &count) && check_range(screen, count, columns - 1, columns));
    for (int k = 0; k < count; k++)
        TRY(SCAN(screen, 1, "%d", &sum));
    screen->has_column_counts = true;
    return OK;
}

/* Other suffixes are hints, but to leave out an ordered set would change the problem. */
static success screen_suffix(struct nl_screen *screen) {
    int kind = 0, count = 0, index = 0;
    char name[LONGEST_SUFFIX] = "";
    double value = 0;
    TRY(SCAN(screen, 2, "%d %d %127s", &kind, &count, name));
    if (strcmp(name, "sos") == 0 || strcmp(name, "sosno") == 0)
        return fail(screen, "wedge takes no special ordered sets");
    for (int k = 0; k < count; k++)
        TRY(kind & ASL_Sufkind_real ? SCAN(screen, 2, "%d %lf", &index, &value)
                                    : SCAN(screen, 2, "%d %d", &index, &index));
    return OK;
}

static success screen_segment(struct nl_screen *screen, int letter) {
    ASL *asl = screen->asl;
    int count = 0;
    switch (letter) {
    case 'C':
    case 'O':
        return screen_function(screen, letter == 'O');
    case 'V':
        return screen_defined_variable(screen);
    case 'J':
    case 'G':
        return screen_gradient(screen, letter == 'G');
    case 'r':
        screen->has_limits = true;
        return screen_limits(screen, n_con);
    case 'b':
        screen->has_bounds = true;
        return screen_limits(screen, n_var);
    case 'k':
    case 'K':
        return screen_column_counts(screen);
    case 'x':
    case 'd':
        return SCAN(screen, 1, "%d", &count) &&
               screen_pairs(screen, count, letter == 'x' ? n_var : n_con, false);
    case 'S':
        return screen_suffix(screen);
    default:
        return fail(screen, "expected the start of a segment");
    }
}

static const char *missing_part(const struct nl_screen *screen) {
    ASL *asl = screen->asl;
    for (int k = 0; k < screen->defined_count; k++)
        if (!screen->defined[k].is_present)
            return "a defined variable (V)";
    for (int k = 0; k < n_con + n_obj; k++)
        if (!screen->screening->functions[k].is_present)
            return k < n_con ? "a row (C)" : "an objective (O)";
    if (!screen->has_bounds || (n_con > 0 && !screen->has_limits))
        return screen->has_bounds ? "the rows' limits (r)" : "the bounds (b)";
    if (screen->row_entries < nZc || screen->objective_entries < nZo)
        return "some coefficients (J or G)";
    return NULL;
}

static void screen_segments(void *argument) {
    struct nl_screen *screen = argument;
    for (int letter = 0; screen->ok && (letter = edag_peek(&screen->scanner)) != EOF;)
        screen->ok = screen_segment(screen, letter);
}

success screen_body(ASL *asl, FILE *file, const char *path, struct screening *screening,
                    struct arena *arena) {
    struct nl_screen screen = {.asl = asl,
                               .path = path,
                               .error = arena->error,
                               .screening = screening,
                               .shared_count = comb + comc + como,
                               .ok = OK};
    screen.defined_count = screen.shared_count + comc1 + como1;
    screen.defined = arena_allocate(arena, screen.defined_count, sizeof *screen.defined);
    screen.has_gradient = arena_allocate(arena, n_con + n_obj, sizeof(bool));
    *screening = (struct screening){
        .functions = arena_allocate(arena, n_con + n_obj, sizeof *screening->functions)};
    TRY(arena_ok(arena));
    long start = ftell(file);
    EdReadInit_ASL(&screen.scanner, asl, file, NULL);
    TRY(library_run(asl, screen_segments, &screen, NULL) || fail(&screen, "the file is damaged"));
    TRY(screen.ok);
    if (missing_part(&screen))
        return FAIL_INPUT(arena->error, "%s: the file is cut short: it lacks %s", path,
                          missing_part(&screen));
    return fseek(file, start, SEEK_SET) == 0 ||
           FAIL(arena->error, WEDGE_ERROR_SYSTEM, "%s: cannot read it again", path);
}
