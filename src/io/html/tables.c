#include "io/html/tables.h"

#include "core/ranking.h"
#include "io/markup.h"
#include "io/range_lines.h"

#include <inttypes.h>

enum { MOST_LINES = 1000, LONGEST_NAME = 300, DIGITS = 9 };

void html_append_number(struct text *text, double value, int digits) {
    if (isinf(value))
        text_print(text, "<td>%s∞</td>", value < 0 ? "-" : "");
    else
        text_print(text, "<td>%s</td>",
                   isnan(value) ? "–" : markup_number(value, digits).characters);
}

static void begin_line(struct text *text, const char *name) {
    text_print(text, "<tr><th>");
    markup_append(text, name, LONGEST_NAME);
    text_print(text, "</th>");
}

static double largest_first(double value) {
    return isnan(value) ? 0 : -fabs(value);
}

/* The positions to list: all in order, or the largest first. NULL on failure. */
static struct ranked *choose_lines(const double *values, int64_t count, bool is_sorted,
                                   struct arena *arena) {
    struct ranked *lines = arena_allocate(arena, count, sizeof *lines);
    for (int64_t k = 0; lines && k < count; k++)
        lines[k] = (struct ranked){.key = largest_first(values[k]), .id = k};
    if (lines && (is_sorted || count > MOST_LINES))
        ranking_sort(lines, count);
    return lines;
}

static void end_table(struct text *text, int64_t count) {
    text_print(text, "</table></div>\n");
    if (count > MOST_LINES)
        text_print(text,
                   "<p class=\"note\">These are the %d largest of %" PRId64
                   ". A solution written as CSV has them all.</p>\n",
                   MOST_LINES, count);
}

static const char *pressed_side(const struct page *page, double multiplier) {
    bool is_flipped = page->problem->maximize && page->solution->summary.status == WEDGE_OPTIMAL;
    return (multiplier > 0) != is_flipped ? "lower" : "upper";
}

static void append_row(const struct page *page, int64_t k, double largest, struct text *text) {
    const struct solution *solution = page->solution;
    double multiplier = solution->multipliers[k];
    begin_line(text, solution->binding_names.items[k]);
    text_print(text, "<td>%s</td>", pressed_side(page, multiplier));
    if (solution->has_point)
        html_append_number(text, solution->activities[k], DIGITS);
    html_append_number(text, multiplier, DIGITS);
    text_print(text, "<td class=\"bar\"><i style=\"width:%s%%\"></i></td></tr>\n",
               markup_length(100 * fmin(1, fabs(multiplier) / largest)).characters);
}

void html_append_rows(const struct page *page, struct text *text) {
    const struct solution *solution = page->solution;
    int64_t count = solution->binding_count;
    bool is_conflict = solution->summary.status == WEDGE_INFEASIBLE;
    if (!solution->has_multipliers)
        return;
    text_print(text, "<h2>%s</h2>\n<p class=\"note\">%s</p>\n",
               is_conflict ? "Rows in conflict" : "Binding rows",
               count == 0    ? "No row has a multiplier."
               : is_conflict ? "With these weights the rows, and any bounds that have a weight "
                               "below, add up to a contradiction."
                             : "A price is the rate at which the optimal objective moves with the "
                               "row's limit.");
    if (count == 0)
        return;
    struct arena arena = {.error = text->error};
    const struct ranked *lines = choose_lines(solution->multipliers, count, true, &arena);
    text_print(text,
               "<div class=\"long\"><table id=\"rows\"><tr><th>row</th><th>limit</th>%s<th>%s</th>"
               "<th></th></tr>\n",
               solution->has_point ? "<th>value</th>" : "", is_conflict ? "weight" : "price");
    for (int64_t k = 0; lines && k < smaller(count, MOST_LINES); k++)
        append_row(page, lines[k].id, -lines[0].key, text);
    end_table(text, count);
    text->failed |= !lines;
    arena_free(&arena);
}

void html_append_variables(const struct page *page, struct text *text) {
    const struct solution *solution = page->solution;
    int64_t count = solution->summary.columns;
    const struct {
        const char *heading;
        const double *values;
    } columns[] = {{"value", solution->has_point ? solution->x : NULL},
                   {"lower", page->problem->lower},
                   {"upper", page->problem->upper},
                   {solution->summary.status == WEDGE_INFEASIBLE ? "weight" : "reduced cost",
                    solution->has_multipliers ? solution->z : NULL},
                   {"ray", solution->has_ray ? solution->ray : NULL}};
    struct arena arena = {.error = text->error};
    const struct ranked *lines =
        choose_lines(solution->has_point ? solution->x : solution->z, count, false, &arena);
    text_print(text, "<h2>Variables</h2>\n<div class=\"long\"><table id=\"variables\">"
                     "<tr><th>variable</th>");
    for (int64_t c = 0; c < COUNT_OF(columns); c++)
        if (columns[c].values)
            text_print(text, "<th>%s</th>", columns[c].heading);
    text_print(text, "</tr>\n");
    for (int64_t k = 0; lines && k < smaller(count, MOST_LINES); k++) {
        begin_line(text, solution->column_names.items[lines[k].id]);
        for (int64_t c = 0; c < COUNT_OF(columns); c++)
            if (columns[c].values)
                html_append_number(text, columns[c].values[lines[k].id], DIGITS);
        text_print(text, "</tr>\n");
    }
    end_table(text, count);
    text->failed |= !lines;
    arena_free(&arena);
}

static const struct {
    const char *id, *subject, *multiplier, *given;
} range_headings[] = {[COST_RANGES] = {"cost_ranges", "variable", "reduced cost", "cost"},
                      [LIMIT_RANGES] = {"limit_ranges", "row", "price", "limit"},
                      [BOUND_RANGES] = {"bound_ranges", "variable", "reduced cost", "bound"}};

static void append_range(struct range_line line, struct text *text) {
    double numbers[] = {line.value, line.multiplier, line.range.given, line.range.least,
                        line.range.most};
    begin_line(text, line.name);
    for (int64_t k = 0; k < COUNT_OF(numbers); k++)
        html_append_number(text, numbers[k], DIGITS);
    text_print(text, "</tr>\n");
}

static void append_range_table(const struct solution *solution, enum range_table table,
                               struct text *text) {
    struct arena arena = {.error = text->error};
    struct ranked *lines = arena_allocate(&arena, range_line_count(solution, table), sizeof *lines);
    int64_t count = 0;
    for (int64_t k = 0; lines && k < range_line_count(solution, table); k++) {
        struct range_line line = range_line_at(solution, table, k);
        if (!isnan(line.range.given))
            lines[count++] = (struct ranked){.key = largest_first(line.multiplier), .id = k};
    }
    if (count > MOST_LINES)
        ranking_sort(lines, count);
    if (count > 0) {
        text_print(text,
                   "<div class=\"long\"><table id=\"%s\"><tr><th>%s</th><th>value</th><th>%s</th>"
                   "<th>%s</th><th>least</th><th>most</th></tr>\n",
                   range_headings[table].id, range_headings[table].subject,
                   range_headings[table].multiplier, range_headings[table].given);
        for (int64_t k = 0; k < smaller(count, MOST_LINES); k++)
            append_range(range_line_at(solution, table, lines[k].id), text);
        end_table(text, count);
    }
    text->failed |= !arena_ok(&arena);
    arena_free(&arena);
}

void html_append_ranges(const struct page *page, struct text *text) {
    if (!page->solution->ranges.costs || page->flaw)
        return;
    text_print(
        text,
        "<h2>Ranges</h2>\n<p class=\"note\">The optimal basis holds while one cost, limit or "
        "bound moves between its least and its most.%s</p>\n",
        page->is_stored ? " These are as stored, and were not checked again." : "");
    for (enum range_table table = COST_RANGES; table < RANGE_TABLES; table++)
        append_range_table(page->solution, table, text);
}
