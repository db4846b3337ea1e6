#include "io/csv.h"

#include <math.h>
#include <string.h>

void csv_append_name(struct text *text, const char *name) {
    char first = name[strspn(name, " ")];
    const char *quote = strpbrk(name, ",;\" ") ? "\"" : "";
    text_print(text, "%s%s", quote, first && strchr("=+-@", first) ? "'" : "");
    for (; *name; name++)
        text_append(text, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    text_print(text, "%s", quote);
}

void csv_append_number(struct text *text, double value) {
    text_print(text, ",%s", isfinite(value) ? number_to_text(value).characters : "");
}

static void append_line(struct text *text, const char *kind, const char *name, double value,
                        double multiplier) {
    text_print(text, "%s,", kind);
    csv_append_name(text, name);
    csv_append_number(text, value);
    csv_append_number(text, multiplier);
    text_append(text, "\n", 1);
}

bool csv_encode_solution(const struct solution *solution, struct text *text) {
    text_print(text, "kind,name,value,multiplier\n");
    for (int64_t j = 0; j < solution->column_names.count; j++)
        append_line(text, "variable", solution->column_names.items[j],
                    solution->has_point ? solution->x[j] : NAN,
                    solution->has_multipliers ? solution->z[j] : NAN);
    for (int64_t k = 0; k < solution->binding_names.count; k++)
        append_line(text, "row", solution->binding_names.items[k],
                    solution->has_point ? solution->activities[k] : NAN, solution->multipliers[k]);
    return !text->failed;
}
