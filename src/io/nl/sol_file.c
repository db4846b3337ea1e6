/* The text form of a .sol file, which AMPL and Pyomo take for a binary .nl file too. */
#include "io/nl/nl_file.h"
#include "io/output.h"

#include <inttypes.h>

/* With this value of the second option, a tolerance follows the counts and counts as two more. */
enum { WANTS_TOLERANCE = 3 };

/* AMPL's solve_result_num, whose hundreds are solved, solved?, infeasible, unbounded, limit and
 * failure. */
static int result_number(const struct summary *summary) {
    switch (summary->status) {
    case WEDGE_OPTIMAL:
        return 0;
    case WEDGE_INFEASIBLE:
        return 200;
    case WEDGE_UNBOUNDED:
        return 300;
    case WEDGE_STOPPED:
        return 400;
    default:
        return 500;
    }
}

static void print_number(struct text *text, double value) {
    text_print(text, "%s\n", number_to_text(value + 0.0).characters);
}

/* A blank line ends the message. */
static void print_message(struct text *text, const struct summary *summary) {
    text_print(text, "wedge %d.%d.%d: %s", WEDGE_VERSION_MAJOR, WEDGE_VERSION_MINOR,
               WEDGE_VERSION_PATCH, status_name(summary->status));
    if (summary->status != WEDGE_STOPPED && summary->status != WEDGE_FAILED)
        text_print(text, " (%s)", summary->scope);
    if (summary->feasible && isfinite(summary->objective))
        text_print(text, "; objective %s", number_to_text(summary->objective).characters);
    text_print(text, "\n%s%s\n", summary->reason, *summary->reason ? "\n" : "");
}

static void print_counts(struct text *text, const struct nl_origin *origin, const int64_t *counts) {
    int64_t count = origin->options[0];
    bool has_tolerance = count >= 2 && origin->options[2] == WANTS_TOLERANCE;
    if (count == 0)
        return;
    text_print(text, "Options\n%" PRId64 "\n", count + (has_tolerance ? 2 : 0));
    for (int64_t k = 1; k <= count; k++)
        text_print(text, "%" PRId64 "\n", origin->options[k]);
    for (int k = 0; k < 4; k++)
        text_print(text, "%" PRId64 "\n", counts[k]);
    if (has_tolerance)
        print_number(text, origin->bound_tolerance);
}

static success print_duals(struct text *text, const struct problem *problem,
                           const struct solution *solution) {
    const struct nl_origin *origin = problem->nl_origin;
    struct arena arena = {.error = text->error};
    int64_t rows = problem->rows + problem->nonlinear_count;
    double *y = arena_vector(&arena, rows);
    TRY(y);
    for (int64_t k = 0; k < solution->binding_count; k++)
        if (solution->binding_rows[k] < rows)
            y[solution->binding_rows[k]] = solution->multipliers[k];
    for (const struct row_place *place = origin->places; place < origin->places + origin->row_count;
         place++)
        print_number(text, y[place->index + (place->is_nonlinear ? problem->rows : 0)]);
    arena_free(&arena);
    return OK;
}

/* Without options the file has no counts, so both vectors must be there, if only as zeros. */
success sol_file_write(const struct problem *problem, const struct solution *solution,
                       const char *path, struct error *error) {
    const struct nl_origin *origin = problem->nl_origin;
    struct text text = {.error = error};
    bool is_bare = origin->options[0] == 0;
    bool has_duals =
        is_bare || (solution->summary.status == WEDGE_OPTIMAL && solution->has_multipliers);
    int64_t m = origin->row_count, n = problem->columns,
            values = is_bare || solution->has_point ? n : 0;
    print_message(&text, &solution->summary);
    print_counts(&text, origin, (int64_t[]){m, has_duals ? m : 0, n, values});
    success ok = !has_duals || print_duals(&text, problem, solution);
    for (int64_t j = 0; j < values; j++)
        print_number(&text, solution->x[j]);
    text_print(&text, "objno 0 %d\n", result_number(&solution->summary));
    ok = ok && !text.failed && output_whole_file(path, text.characters, text.length, error);
    text_free(&text);
    return ok;
}
