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

static void begin_line(struct text *text, const char *kind, const char *name, double value,
                       double multiplier) {
    text_print(text, "%s,", kind);
    csv_append_name(text, name);
    csv_append_number(text, value);
    csv_append_number(text, multiplier);
}

/* Empty fields without `intervals`, or at a negative position. */
static void append_interval(struct text *text, const struct stable_range *intervals,
                            int64_t position) {
    struct stable_range interval =
        intervals && position >= 0 ? intervals[position] : (struct stable_range){NAN, NAN, NAN};
    csv_append_number(text, interval.given);
    csv_append_number(text, interval.least);
    csv_append_number(text, interval.most);
}

static void end_line(struct text *text, const struct ranges *ranges, bool is_row,
                     int64_t position) {
    if (ranges->costs) {
        append_interval(text, is_row ? ranges->limits : ranges->bounds, position);
        append_interval(text, is_row ? NULL : ranges->costs, position);
    }
    text_append(text, "\n", 1);
}

success csv_encode_solution(const struct solution *solution, struct text *text) {
    const struct ranges *ranges = &solution->ranges;
    text_print(text, "kind,name,value,multiplier%s\n",
               ranges->costs ? ",limit,limit_least,limit_most,cost,cost_least,cost_most" : "");
    for (int64_t j = 0; j < solution->column_names.count; j++) {
        begin_line(text, "variable", solution->column_names.items[j],
                   solution->has_point ? solution->x[j] : NAN,
                   solution->has_multipliers ? solution->z[j] : NAN);
        end_line(text, ranges, false, j);
    }
    for (int64_t k = 0; k < solution->binding_names.count; k++) {
        begin_line(text, "row", solution->binding_names.items[k],
                   solution->has_point ? solution->activities[k] : NAN, solution->multipliers[k]);
        end_line(text, ranges, true,
                 position_of_row(solution->binding_rows[k], ranges->rows, ranges->row_count));
    }
    for (int64_t k = 0; k < ranges->row_names.count; k++) {
        if (solution_multiplier(solution, ranges->rows[k]) != 0)
            continue;
        begin_line(text, "nonbinding-row", ranges->row_names.items[k], ranges->activities[k], 0);
        end_line(text, ranges, true, k);
    }
    return !text->failed;
}
