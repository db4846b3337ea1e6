#include "analysis/picture/subject.h"
#include "core/ranking.h"
#include "io/markup.h"

#include <stdio.h>

/* A problem with up to FEW_ROWS of a kind shows them all; a larger one SOME_ROWS of them. */
enum { FEW_ROWS = 20, SOME_ROWS = 8 };

int64_t binding_linear_rows(const struct subject *subject, int64_t most, int64_t *rows) {
    const struct solution *solution = subject->solution;
    int64_t count = 0;
    for (; count < smaller(most, solution->binding_count) &&
           solution->binding_rows[count] < subject->plane.problem->rows;
         count++)
        rows[count] = solution->binding_rows[count];
    return count;
}

static bool is_binding(const struct subject *subject, double multiplier, bool is_upper) {
    bool is_flipped =
        subject->plane.problem->maximize && subject->solution->summary.status == WEDGE_OPTIMAL;
    return multiplier != 0 && ((multiplier < 0) != is_flipped) == is_upper;
}

static int64_t add_once(int64_t *rows, int64_t count, int64_t row) {
    for (int64_t k = 0; k < count; k++)
        if (rows[k] == row)
            return count;
    rows[count] = row;
    return count + 1;
}

/* In a slice many more rows bind than shape the region, so its edges come first. */
static int64_t choose_linear_rows(const struct subject *subject, const struct polygon *polygon,
                                  int64_t rows[FEW_ROWS]) {
    const struct problem *problem = subject->plane.problem;
    int64_t count = 0, edge_count = 0;
    if (problem->rows <= FEW_ROWS && problem->columns <= FEW_ROWS) {
        for (; count < problem->rows; count++)
            rows[count] = count;
        return count;
    }
    if (problem->columns <= AXIS_COUNT || polygon->count == 0)
        count = binding_linear_rows(subject, SOME_ROWS, rows);
    struct ranked edges[MOST_CORNERS];
    for (int64_t k = 0; k < polygon->count; k++) {
        double length = polygon_edge_length(polygon, k);
        int64_t row = polygon->edges[k] / 2;
        bool binds = solution_multiplier(subject->solution, row) != 0;
        if (polygon->edges[k] >= 0 && (binds || length > 0.08))
            edges[edge_count++] = (struct ranked){binds ? 0 : 1, length, row};
    }
    ranking_sort(edges, edge_count);
    for (int64_t k = 0; k < edge_count && count < SOME_ROWS; k++)
        count = add_once(rows, count, edges[k].id);
    return count;
}

/* Adds a border for each limit of a linear row, or with no strip of a nonlinear one. */
static success add_row(struct subject *subject, int64_t row, const struct strip *strip,
                       struct figure *figure) {
    const struct problem *problem = subject->plane.problem;
    int64_t nonlinear = row - problem->rows;
    double limits[] = {strip ? strip->lower : problem->nonlinear[nonlinear].lower,
                       strip ? strip->upper : problem->nonlinear[nonlinear].upper};
    double multiplier = solution_multiplier(subject->solution, row);
    bool is_equality = limits[0] == limits[1];
    struct names name = {0};
    success ok = problem_name_row(problem, row, &name);
    for (int is_upper = is_equality; ok && is_upper < 2; is_upper++) {
        if (!isfinite(limits[is_upper]))
            continue;
        struct border border = {.curves = {.error = subject->comm->error},
                                .is_nonlinear = !strip,
                                .is_equality = is_equality,
                                .is_binding = is_equality
                                                  ? multiplier != 0
                                                  : is_binding(subject, multiplier, is_upper)};
        snprintf(border.name, sizeof border.name, "%s", name.items[0]);
        if (strip) {
            struct half_plane half = strip_side(strip, is_upper, &figure->window);
            curves_add_border(&border.curves, &half);
        } else {
            sample_side(&subject->sampler, nonlinear, is_upper);
            curves_add_level(&border.curves, &subject->sampler.grid, 0);
        }
        figure_add_border(figure, border);
    }
    names_free(&name);
    return ok;
}

static success add_nonlinear_rows(struct subject *subject, struct figure *figure) {
    const struct problem *problem = subject->plane.problem;
    int64_t most = problem->nonlinear_count <= FEW_ROWS ? FEW_ROWS : SOME_ROWS;
    int64_t end = figure->border_count + most, tries = 10 * FEW_ROWS;
    for (int64_t k = 0; k < problem->nonlinear_count && figure->border_count < end && tries > 0;
         k++) {
        int64_t row = problem->rows + k;
        if (problem->nonlinear_count > FEW_ROWS && solution_multiplier(subject->solution, row) == 0)
            continue;
        TRY(add_row(subject, row, NULL, figure));
        tries--;
    }
    return OK;
}

static void add_bounds(const struct subject *subject, int axis, struct figure *figure) {
    int64_t j = subject->plane.columns[axis];
    struct strip bounds = strip_of_bounds(&subject->plane, axis);
    bool is_fixed = bounds.lower == bounds.upper;
    for (int is_upper = is_fixed; j >= 0 && is_upper < 2; is_upper++) {
        struct half_plane half = strip_side(&bounds, is_upper, &figure->window);
        struct border border = {.curves = {.error = subject->comm->error},
                                .is_bound = true,
                                .is_equality = is_fixed,
                                .is_binding =
                                    is_binding(subject, subject->solution->z[j], is_upper)};
        snprintf(border.name, sizeof border.name, "%.100s %s %s", figure->names[axis],
                 is_fixed   ? "="
                 : is_upper ? "≤"
                            : "≥",
                 markup_number(is_upper ? bounds.upper : bounds.lower, 6).characters);
        curves_add_border(&border.curves, &half);
        figure_add_border(figure, border);
    }
}

success add_borders(struct subject *subject, struct figure *figure) {
    int64_t rows[FEW_ROWS], count = choose_linear_rows(subject, &figure->polygon, rows);
    struct strip strips[FEW_ROWS];
    TRY(section_strips(subject->comm, &subject->plane, rows, count, strips));
    if (subject->comm->rank != 0)
        return OK;
    for (int64_t k = 0; k < count; k++)
        TRY(add_row(subject, rows[k], &strips[k], figure));
    TRY(add_nonlinear_rows(subject, figure));
    add_bounds(subject, ACROSS, figure);
    add_bounds(subject, UP, figure);
    return OK;
}
