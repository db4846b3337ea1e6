#include "analysis/describe.h"
#include "io/facts.h"
#include "verify/conditions.h"
#include "verify/verify.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_NAMED = 20 };

struct classification {
    const struct problem *problem;
    bool has_point, is_feasible, has_integers;
    struct active_set active;
    struct conditions conditions;
    const char *unchecked;
};

static success examine(wedge_context *context, const struct solution *solution,
                       struct classification *result, struct arena *arena) {
    const struct comm *comm = &context->comm;
    const struct problem *problem = result->problem;
    struct limit_counts limits;
    struct verdict verdict;
    struct solution point = *solution; /* which borrows the vectors, and claims only feasibility */
    point.summary.status = WEDGE_STOPPED;
    TRY(check_comparable(problem, &solution->summary, comm->error) &&
        validate_limits(comm, problem, &limits));
    result->unchecked = unchecked_part(problem, &context->options, &limits, solution);
    if (!solution->has_point)
        return OK;
    TRY(verify(comm, problem, &context->options, &limits, &point, &verdict));
    result->is_feasible = verdict.holds;

    struct nonlinear_rows rows = {0};
    double tolerance = options_number(&context->options, OPTION_TOLERANCE);
    struct active_query query = {.problem = problem,
                                 .solution = solution,
                                 .tolerance = tolerance,
                                 .reach = sqrt(tolerance),
                                 .fixes_integers = result->has_integers,
                                 .kernel =
                                     kernel_named(options_text(&context->options, OPTION_KERNEL)),
                                 .nonlinear = &rows};
    success ok = comm_agree(comm, comm->rank != 0 || nonlinear_rows_measure(
                                                         &rows, problem, solution, comm->error)) &&
                 active_set_gather(&result->active, comm, &query, arena) &&
                 (comm->rank != 0 || !result->is_feasible ||
                  conditions_test(&result->conditions, &result->active, &query, arena));
    nonlinear_rows_free(&rows);
    return ok;
}

/* A direction that curves down proves nothing where curved rows are not regular, since it may not
 * be the tangent of any feasible path. */
static const char *kind_of_point(const struct classification *result) {
    const struct conditions *conditions = &result->conditions;
    bool maximize = result->problem->maximize;
    if (!result->is_feasible)
        return "not feasible";
    if (conditions->is_stationary != YES)
        return conditions->is_stationary == NO ? "not stationary" : "undecided";
    if (conditions->is_convex)
        return maximize ? "global maximum" : "global minimum";
    if (conditions->curvature == CURVES_UP)
        return maximize ? "strict local maximum" : "strict local minimum";
    bool is_telling = conditions->is_regular == YES || !conditions->has_curved_rows;
    if (is_telling && conditions->curvature == CURVES_ONLY_DOWN)
        return maximize ? "strict local minimum" : "strict local maximum";
    return is_telling && conditions->curvature == CURVES_DOWN ? "saddle point" : "stationary point";
}

static int compare_items(const void *a, const void *b) {
    const struct active_item *first = a, *second = b;
    return (first->index > second->index) - (first->index < second->index);
}

static success name_active_items(const struct classification *result, struct names *rows,
                                 struct names *bounds) {
    const struct active_set *active = &result->active;
    qsort(active->items, (size_t)active->count, sizeof *active->items, compare_items);
    for (const struct active_item *item = active->items; item < active->items + active->count;
         item++) {
        if (item->is_bound && bounds->count < MOST_NAMED)
            TRY(problem_name_column(result->problem, item->index, bounds));
        if (!item->is_bound && rows->count < MOST_NAMED)
            TRY(problem_name_row(result->problem, item->index, rows));
    }
    return OK;
}

static success describe_point(const struct classification *result, bool as_json,
                              struct text *text) {
    static const char *const regular[] = {[UNDECIDED] = "not tested", [NO] = "no", [YES] = "yes"};
    static const char *const first_order[] = {
        [UNDECIDED] = "undecided", [NO] = "fails", [YES] = "holds"};
    static const char *const second_order[] = {[CURVES_UP] = "sufficient",
                                               [NEVER_DOWN] = "necessary only",
                                               [CURVES_DOWN] = "fails",
                                               [CURVES_ONLY_DOWN] = "fails",
                                               [CURVATURE_UNKNOWN] = "not tested"};
    char point[64];
    snprintf(point, sizeof point, "%s%s", kind_of_point(result),
             result->has_integers && result->is_feasible ? ", with the integers fixed" : "");
    struct names rows = {0}, bounds = {0};
    const struct fact facts[] = {
        {"point", .text = point},
        {"active_rows", .count = result->active.row_count},
        {"active_row_names", .names = &rows},
        {"active_bounds", .count = result->active.bound_count},
        {"active_bound_names", .names = &bounds},
        {"regular", .text = regular[result->conditions.is_regular]},
        {"first_order", .text = first_order[result->conditions.is_stationary]},
        {"second_order", .text = second_order[result->conditions.curvature]},
        {"not_checked", .text = result->unchecked},
    };
    success ok = name_active_items(result, &rows, &bounds) &&
                 facts_encode(facts, COUNT_OF(facts) - !result->unchecked, as_json, text);
    names_free(&rows);
    names_free(&bounds);
    return ok;
}

static success describe(const struct classification *result, bool as_json, struct text *text) {
    const struct fact facts[] = {{"point", .text = "none"},
                                 {"not_checked", .text = result->unchecked}};
    return result->has_point
               ? describe_point(result, as_json, text)
               : facts_encode(facts, COUNT_OF(facts) - !result->unchecked, as_json, text);
}

/* Gives the other ranks rank 0's text. */
static success broadcast_text(const struct comm *comm, struct text *text, struct arena *arena) {
    int64_t length = text->length;
    TRY(comm_broadcast(comm, &length, 1, sizeof length));
    char *characters = comm->rank == 0 ? text->characters : arena_allocate(arena, length, 1);
    TRY(comm_agree(comm, characters != NULL) && comm_broadcast(comm, characters, length, 1));
    if (comm->rank != 0)
        text_append(text, characters, length);
    return !text->failed;
}

success classify_point(wedge_context *context, const struct problem *problem,
                       const struct solution *solution, struct text *text) {
    const struct comm *comm = &context->comm;
    struct arena arena = {.error = &context->error};
    struct classification result = {.problem = problem,
                                    .has_point = solution->has_point,
                                    .has_integers = counts_integers(problem, &context->options),
                                    .conditions = {.curvature = CURVATURE_UNKNOWN}};
    bool as_json = options_switch(&context->options, OPTION_JSON);
    success ok = comm_agree(comm, examine(context, solution, &result, &arena)) &&
                 comm_agree(comm, comm->rank != 0 || describe(&result, as_json, text)) &&
                 broadcast_text(comm, text, &arena);
    arena_free(&arena);
    return ok;
}
