/* The public function that shows a solution, as a plot or a report. */
#include "analysis/picture/subject.h"
#include "api/handles.h"
#include "io/html/page.h"
#include "io/output.h"
#include "verify/verify.h"

#include <string.h>

struct showing {
    wedge_problem *problem;
    wedge_solution *stored, *solved; /* one of them is NULL */
    const char *path;
    bool is_report;
    struct request request;
    struct trail trail;
    struct error rejection; /* of a stored solution */
    struct figure figure;
};

static const struct solution *solution_of(const struct showing *showing) {
    return &(showing->stored ? showing->stored : showing->solved)->solution;
}

static const char *title_of(const struct problem *problem) {
    const char *slash = problem->path ? strrchr(problem->path, '/') : NULL;
    return slash ? slash + 1 : problem->path ? problem->path : "problem";
}

static bool has_picture(const struct showing *showing) {
    const struct options *options = &showing->problem->context->options;
    return !showing->is_report || showing->problem->problem.columns <= AXIS_COUNT ||
           *options_text(options, OPTION_AXES) || *options_text(options, OPTION_WINDOW);
}

/* Before the solve, which may be long. */
static success check_path(const struct showing *showing, struct error *error) {
    const char *path = showing->path;
    if (!showing->is_report && !text_has_suffix(path, ".svg"))
        return FAIL(error, WEDGE_ERROR_ARGUMENT, "%s: the name must end in .svg or .html", path);
    struct output output;
    TRY(output_open(&output, path, error));
    output_finish(&output, false);
    return OK;
}

static success solve_afresh(struct showing *showing) {
    wedge_context *context = showing->problem->context;
    showing->trail.columns = showing->request.columns;
    context->watch = has_picture(showing) ? trail_follow : NULL;
    context->watcher = &showing->trail;
    success ok = wedge_solve(showing->problem, NULL, &showing->solved) == WEDGE_OK;
    context->watch = NULL;
    context->watcher = NULL;
    return ok;
}

/* A run that did not conclude claims nothing, unless it calls its point feasible. A report goes on
 * after a rejection, in order to tell of it. */
static success verify_stored(struct showing *showing) {
    struct error *error = &showing->problem->context->error;
    const struct summary *summary = &showing->stored->solution.summary;
    bool is_open = summary->status == WEDGE_STOPPED || summary->status == WEDGE_FAILED;
    bool was_feasible = summary->feasible;
    if (wedge_verify(showing->problem, showing->stored) != WEDGE_ERROR_REJECTED)
        return error->code == WEDGE_OK;
    if (!is_open || (was_feasible && !summary->feasible)) {
        showing->rejection = *error;
        TRY(showing->is_report);
    }
    error_clear(error);
    return OK;
}

static success draw(struct showing *showing) {
    const wedge_context *context = showing->problem->context;
    const struct problem *problem = &showing->problem->problem;
    struct subject subject = {
        .comm = &context->comm,
        .request = &showing->request,
        .solution = solution_of(showing),
        .trail = &showing->trail,
        .has_integers = counts_integers(problem, &context->options),
        .plane = {problem, .tolerance = options_number(&context->options, OPTION_TOLERANCE)}};
    showing->figure.title = title_of(problem);
    return validate_coefficients(&context->comm, problem) &&
           compose_figure(&subject, &showing->figure);
}

static success write_file(const struct showing *showing, const struct page *page,
                          struct error *error) {
    struct text text = {.error = error};
    if (showing->is_report)
        html_encode_page(page, &text);
    else
        svg_draw_figure(page->figure, &text);
    success ok =
        !text.failed && output_whole_file(showing->path, text.characters, text.length, error);
    text_free(&text);
    return ok;
}

static success show(struct showing *showing) {
    wedge_context *context = showing->problem->context;
    const struct problem *problem = &showing->problem->problem;
    const struct comm *comm = &context->comm;
    struct limit_counts limits;
    TRY(comm_agree(comm, request_read(&showing->request, problem, &context->options, comm->error) &&
                             (comm->rank != 0 || check_path(showing, comm->error))));
    TRY(showing->stored ? verify_stored(showing) : solve_afresh(showing));
    bool holds = showing->rejection.code == WEDGE_OK;
    struct page page = {.title = title_of(problem),
                        .problem = problem,
                        .solution = solution_of(showing),
                        .tolerance = options_number(&context->options, OPTION_TOLERANCE),
                        .is_stored = showing->stored != NULL,
                        .flaw = holds ? NULL : showing->rejection.message,
                        .figure = holds && has_picture(showing) ? &showing->figure : NULL};
    if (page.is_stored) {
        TRY(validate_limits(comm, problem, &limits));
        page.unchecked = unchecked_part(problem, &context->options, &limits, page.solution);
    }
    TRY(!page.figure || draw(showing));
    TRY(comm_agree(comm, comm->rank != 0 || write_file(showing, &page, comm->error)));
    context->error = showing->rejection;
    return holds;
}

wedge_error wedge_present(wedge_problem *problem, wedge_solution *solution, const char *path,
                          wedge_status *status) {
    wedge_context *context = problem->context;
    struct showing showing = {.problem = problem,
                              .stored = solution,
                              .path = path,
                              .is_report =
                                  text_has_suffix(path, ".html") || text_has_suffix(path, ".htm")};
    figure_create(&showing.figure, call_begin(context));
    success ok = show(&showing);
    if (status)
        *status = ok ? solution_of(&showing)->summary.status : WEDGE_FAILED;
    figure_free(&showing.figure);
    wedge_solution_free(showing.solved);
    return call_end(context, ok);
}
