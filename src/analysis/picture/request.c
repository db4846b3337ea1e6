#include "analysis/picture/request.h"

#include <string.h>

/* By its name, or else by its number from 1. Returns -1 if there is none. */
static int64_t find_column(const struct problem *problem, const char *name, int64_t length) {
    for (; length > 0 && *name == ' '; length--)
        name++;
    while (length > 0 && name[length - 1] == ' ')
        length--;
    int64_t column = names_find(&problem->column_names, name, length);
    if (column >= 0 || length == 0)
        return column;
    const char *digits = name + (problem->column_names.count == 0 && *name == 'x'), *end = NULL;
    double number = number_from_text(digits, &end);
    bool is_column = end == name + length && number >= 1 && number <= (double)problem->columns &&
                     number == floor(number);
    return is_column ? (int64_t)number - 1 : -1;
}

/* A name such as x[1,2] holds commas itself, so each is tried as the divide. */
static success read_axes(struct request *request, const struct problem *problem, const char *axes,
                         struct error *error) {
    int64_t *columns = request->columns;
    columns[ACROSS] = *axes ? find_column(problem, axes, (int64_t)strlen(axes)) : 0;
    columns[UP] = *axes || problem->columns < 2 ? -1 : 1;
    if (columns[ACROSS] >= 0)
        return OK;
    for (const char *comma = strchr(axes, ','); comma; comma = strchr(comma + 1, ',')) {
        columns[ACROSS] = find_column(problem, axes, comma - axes);
        columns[UP] = find_column(problem, comma + 1, (int64_t)strlen(comma + 1));
        if (columns[ACROSS] >= 0 && columns[UP] >= 0 && columns[ACROSS] != columns[UP])
            return OK;
    }
    return FAIL(error, WEDGE_ERROR_ARGUMENT,
                "axes takes one of the problem's variables, or two different ones with a comma "
                "between, by name or by number from 1; not '%s'",
                axes);
}

/* Reads "LOW:HIGH", or nothing, and returns what follows; NULL if it is neither. */
static const char *read_range(const char *text, double *least, double *most) {
    *least = *most = NAN;
    if (!*text || *text == ',')
        return text;
    const char *colon = NULL, *end = NULL;
    *least = number_from_text(text, &colon);
    if (colon == text || *colon != ':')
        return NULL;
    *most = number_from_text(colon + 1, &end);
    double size = fmax(fabs(*least), fabs(*most));
    bool is_drawable = size < 1e100 && *most - *least > fmax(1e-10 * size, 1e-100);
    return end > colon + 1 && is_drawable ? end : NULL;
}

success request_read(struct request *request, const struct problem *problem,
                     const struct options *options, struct error *error) {
    struct window *window = &request->window;
    const char *text = options_text(options, OPTION_WINDOW);
    const char *rest = read_range(text, &window->least[ACROSS], &window->most[ACROSS]);
    if (rest && (!*rest || *rest == ','))
        rest = read_range(rest + (*rest == ','), &window->least[UP], &window->most[UP]);
    if (!rest || *rest)
        return FAIL(error, WEDGE_ERROR_ARGUMENT,
                    "window takes LOW:HIGH for each axis, as in 0:10,-5:5, with LOW clearly below "
                    "HIGH; not '%s'",
                    text);
    return read_axes(request, problem, options_text(options, OPTION_AXES), error);
}
