#include "io/html/page.h"

#include "io/html/tables.h"
#include "io/markup.h"
#include "io/svg/convergence.h"

#include <inttypes.h>

static const char style[] =
    "body{font:15px/1.5 Helvetica,Arial,sans-serif;color:#1f2933;background:#fff;"
    "max-width:760px;margin:32px auto;padding:0 16px;overflow-wrap:anywhere}\n"
    "h1{font-size:24px;margin:0}h2{font-size:18px;margin:32px 0 6px}p{margin:6px 0}\n"
    "svg{max-width:100%;height:auto;display:block}figure{margin:28px 0 0}\n"
    ".note{color:#52606d;font-size:14px}\n"
    "#conclusion{margin:18px 0;padding:12px 18px;border-left:6px solid "
    "#2f8f57;background:#edf8f0}\n"
    "#conclusion.other{border-color:#1f6fc5;background:#eef5fc}\n"
    "#conclusion.open{border-color:#e8710a;background:#fff5eb}\n"
    "#conclusion.rejected{border-color:#d61f3c;background:#fdeef0}\n"
    "#conclusion strong{font-size:21px}\n"
    "table{border-collapse:collapse;width:100%;font-size:14px;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:4px 10px;text-align:right;border-bottom:1px solid #e4e7eb;white-space:nowrap}\n"
    "th{font-weight:normal}th:first-child{text-align:left;white-space:normal;min-width:7em}\n"
    "tr:first-child th{font-weight:bold;background:#f5f7fa;position:sticky;top:0}\n"
    ".long+.long{margin-top:18px}\n"
    ".long{max-height:520px;overflow:auto}.bar{width:24%}#time .bar{width:60%}\n"
    ".bar i{display:block;height:10px;min-width:1px;background:#7fb0e3}\n";

static void append_head(const struct page *page, struct text *text) {
    const struct summary *summary = &page->solution->summary;
    text_print(text, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                     "<meta name=\"viewport\" content=\"width=device-width\">\n<title>");
    markup_append(text, page->title, INT64_MAX);
    text_print(text, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>", style);
    markup_append(text, page->title, INT64_MAX);
    int64_t rows = page->problem->rows + page->problem->nonlinear_count;
    text_print(text,
               "</h1>\n<p class=\"note\">%s over %" PRId64 " variable%s and %" PRId64
               " row%s. %s</p>\n",
               page->problem->maximize ? "Maximize" : "Minimize", summary->columns,
               summary->columns == 1 ? "" : "s", rows, rows == 1 ? "" : "s",
               page->is_stored ? "A stored solution, checked again for this page." : "");
}

static void append_paragraph(struct text *text, const char *lead, const char *words,
                             const char *end) {
    text_print(text, "<p>%s", lead);
    markup_append(text, words, INT64_MAX);
    text_print(text, "%s</p>\n", end);
}

static void append_rejection(const struct page *page, struct text *text) {
    text_print(text, "<div id=\"conclusion\" class=\"rejected\">\n"
                     "<strong>This solution does not hold</strong>\n");
    append_paragraph(text, "", page->flaw, ".");
    text_print(text, "<p>What follows shows what was stored, and proves nothing.</p>\n</div>\n");
}

static void append_conclusion(const struct page *page, struct text *text) {
    const struct summary *summary = &page->solution->summary;
    bool is_open = summary->status == WEDGE_STOPPED || summary->status == WEDGE_FAILED;
    const char *feasibility = summary->feasible ? "x is feasible" : "x is not feasible";
    text_print(text, "<div id=\"conclusion\" class=\"%s\">\n<strong>%s (%s)",
               is_open                            ? "open"
               : summary->status == WEDGE_OPTIMAL ? "optimal"
                                                  : "other",
               status_name(summary->status), is_open ? feasibility : summary->scope);
    if (summary->status == WEDGE_OPTIMAL || (is_open && summary->feasible))
        text_print(text, ": %s", markup_number(summary->objective, 10).characters);
    text_print(text, "</strong>\n");
    append_paragraph(text, "", summary->reason, "");
    if (page->unchecked)
        append_paragraph(text, "Not checked again: ", page->unchecked, ".");
    text_print(text, "</div>\n");
}

static void append_residuals(const struct page *page, struct text *text) {
    const struct summary *summary = &page->solution->summary;
    text_print(text,
               "<div class=\"long\"><table id=\"residuals\"><tr><th>objective</th>"
               "<th>bound</th><th>primal residual</th><th>dual residual</th>"
               "<th>complementarity</th><th>tolerance</th></tr>\n<tr><th>%s</th>",
               isnan(summary->objective) ? "–" : markup_number(summary->objective, 10).characters);
    html_append_number(text, summary->bound, 10);
    html_append_number(text, summary->primal, 2);
    html_append_number(text, summary->dual, 2);
    html_append_number(text, summary->complementarity, 2);
    html_append_number(text, page->tolerance, 2);
    text_print(text, "</tr></table></div>\n");
}

static void append_work(const struct summary *summary, struct text *text) {
    const struct {
        const char *noun;
        int64_t count;
    } counts[] = {{"rank", summary->ranks},   {"sweep", summary->sweeps},
                  {"cycle", summary->cycles}, {"step", summary->steps},
                  {"node", summary->nodes},   {"evaluation", summary->evaluations}};
    text_print(text, "<p class=\"note\">Method ");
    markup_append(text, summary->method, INT64_MAX);
    text_print(text, ", on ");
    markup_append(text, summary->linear_algebra, INT64_MAX);
    for (int64_t k = 0; k < COUNT_OF(counts); k++)
        if (counts[k].count > 0)
            text_print(text, "%s %" PRId64 " %s%s", k > 0 ? "," : ":", counts[k].count,
                       counts[k].noun, counts[k].count > 1 ? "s" : "");
    text_print(text, ".</p>\n");
}

static void append_time(const struct summary *summary, struct text *text) {
    static const char *const names[] = {"reading", "solving and verifying", "writing"};
    double seconds[] = {summary->read_seconds, summary->solve_seconds, summary->write_seconds};
    double total = seconds[0] + seconds[1] + seconds[2];
    text_print(text, "<h2>Where the time went</h2>\n");
    append_work(summary, text);
    text_print(text, "<table id=\"time\"><tr><th>stage</th><th>seconds</th><th></th></tr>\n");
    for (int64_t k = 0; k < COUNT_OF(seconds); k++) {
        if (!(seconds[k] > 0))
            continue;
        text_print(text, "<tr><th>%s</th>", names[k]);
        html_append_number(text, seconds[k], 3);
        text_print(text, "<td class=\"bar\"><i style=\"width:%s%%\"></i></td></tr>\n",
                   markup_length(100 * fmin(1, seconds[k] / total)).characters);
    }
    text_print(text, "</table>\n");
}

success html_encode_page(const struct page *page, struct text *text) {
    append_head(page, text);
    if (page->flaw)
        append_rejection(page, text);
    else
        append_conclusion(page, text);
    append_residuals(page, text);
    if (page->figure) {
        text_print(text, "<figure>\n");
        svg_draw_figure(page->figure, text);
        text_print(text, "</figure>\n");
    }
    text_print(text, "<h2>Convergence</h2>\n");
    if (!svg_draw_convergence(page->solution, text))
        text_print(text,
                   "<p class=\"note\">No objective or bound was recorded before the end.</p>\n");
    html_append_rows(page, text);
    html_append_variables(page, text);
    html_append_ranges(page, text);
    append_time(&page->solution->summary, text);
    text_print(text, "<p class=\"note\">Written by wedge %d.%d.%d.</p>\n</body>\n</html>\n",
               WEDGE_VERSION_MAJOR, WEDGE_VERSION_MINOR, WEDGE_VERSION_PATCH);
    return !text->failed;
}
