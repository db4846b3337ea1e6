#include "analysis/picture/subject.h"
#include "core/vector.h"

/* More whole numbers than this along an axis would run together. */
enum { MOST_WHOLE = 70 };

static struct point point_of(const struct figure *figure, double across, double up) {
    return (struct point){window_fraction(&figure->window, ACROSS, across),
                          window_fraction(&figure->window, UP, up)};
}

static void add_region(struct subject *subject, struct figure *figure) {
    const struct solution *solution = subject->solution;
    const struct sample_grid *grid = &subject->sampler.grid;
    figure->is_empty = figure->polygon.count == 0 ||
                       (solution->summary.status == WEDGE_INFEASIBLE && solution->has_multipliers &&
                        strcmp(solution->summary.scope, "global") == 0);
    figure->has_loops = subject->plane.problem->nonlinear_count > 0;
    if (figure->is_empty || !figure->has_loops)
        return;
    sample_region(&subject->sampler);
    curves_add_level(&figure->loops, grid, 0);
    bool is_seen =
        polygon_area(&figure->polygon) < 1e-2 && figure->loops.count > 0; /* too thin to tell */
    for (int64_t node = 0; node < grid->width * grid->height && !is_seen; node++)
        is_seen =
            grid->values[node] <= 0 && polygon_holds(&figure->polygon, grid_point(grid, node));
    figure->is_empty = !is_seen;
}

/* The whole numbers along an axis, as fractions of the window. Returns 0 if there are too many, or
 * if its variable is continuous. */
static int list_whole(const struct subject *subject, const struct window *window, int axis,
                      double fractions[MOST_WHOLE]) {
    int64_t j = subject->plane.columns[axis];
    double first = ceil(window->least[axis]), count = floor(window->most[axis]) - first + 1;
    if (j < 0 || !subject->plane.problem->integer[j] || count > MOST_WHOLE)
        return 0;
    for (int k = 0; k < (int)count; k++)
        fractions[k] = window_fraction(window, axis, first + k);
    return (int)count;
}

static void add_whole_point(struct subject *subject, struct point point, struct figure *figure) {
    bool is_feasible =
        polygon_holds(&figure->polygon, point) && sampler_meets_rows(&subject->sampler, point);
    if (figure->is_graph)
        point.v = window_fraction(&figure->window, UP, sampler_objective(&subject->sampler, point));
    curves_add(is_feasible ? &figure->feasible_points : &figure->other_points, point);
}

static void add_integers(struct subject *subject, struct figure *figure) {
    double across[MOST_WHOLE] = {0}, up[MOST_WHOLE] = {0.5};
    int across_count = list_whole(subject, &figure->window, ACROSS, across),
        up_count = figure->is_graph ? 1 : list_whole(subject, &figure->window, UP, up);
    for (int k = 0; k < across_count * up_count; k++)
        add_whole_point(subject, (struct point){across[k % across_count], up[k / across_count]},
                        figure);
    for (int k = 0; up_count == 0 && k < across_count; k++)
        curves_add_border(&figure->whole_lines, &(struct half_plane){{1, 0}, across[k]});
    for (int k = 0; across_count == 0 && !figure->is_graph && k < up_count; k++)
        curves_add_border(&figure->whole_lines, &(struct half_plane){{0, 1}, up[k]});
}

static void mark_solution(const struct subject *subject, struct figure *figure) {
    const struct solution *solution = subject->solution;
    int64_t across = subject->plane.columns[ACROSS], up = subject->plane.columns[UP];
    if (!solution->has_point)
        return;
    figure->solution = point_of(figure, solution->x[across],
                                figure->is_graph ? solution->summary.objective : solution->x[up]);
    if (solution->has_ray)
        figure->ray = (struct point){
            solution->ray[across] / window_span(&figure->window, ACROSS),
            figure->is_graph ? 0 : solution->ray[up] / window_span(&figure->window, UP)};
}

static struct point point_of_footprint(const struct figure *figure,
                                       const struct footprint *footprint) {
    return point_of(figure, footprint->at[ACROSS], footprint->at[UP]);
}

/* The first leg that comes to the solution, or else the first of all. */
static int64_t find_main_leg(const struct trail *trail, const struct figure *figure) {
    for (int64_t k = 0; k < trail->count; k++) {
        struct point point = point_of_footprint(figure, &trail->footprints[k]);
        if (hypot(point.u - figure->solution.u, point.v - figure->solution.v) < 1e-3)
            return trail->footprints[k].leg;
    }
    return 0;
}

static void add_path(const struct subject *subject, struct figure *figure) {
    const struct trail *trail = subject->trail;
    int64_t main_leg = find_main_leg(trail, figure);
    for (int64_t k = 0; trail->count > 1 && k < trail->count; k++) {
        const struct footprint *footprint = &trail->footprints[k];
        struct curves *curves = footprint->leg == main_leg ? &figure->path : &figure->other_paths;
        if (curves->count > 0 && footprint->leg != footprint[-1].leg)
            curves_end_chain(curves);
        curves_add(curves, point_of_footprint(figure, footprint));
    }
    /* Not every method traces the point that it ends with. */
    if (figure->path.count > 0 && subject->solution->summary.status == WEDGE_OPTIMAL)
        curves_add(&figure->path, figure->solution);
}

static void describe(const struct subject *subject, struct figure *figure) {
    const int64_t *columns = subject->plane.columns;
    char *const *names = subject->solution->column_names.items;
    figure->summary = &subject->solution->summary;
    figure->is_maximized = subject->plane.problem->maximize;
    figure->is_graph = columns[UP] < 0;
    const bool *integer = subject->plane.problem->integer;
    figure->has_integers = subject->has_integers && (integer[columns[ACROSS]] ||
                                                     (!figure->is_graph && integer[columns[UP]]));
    figure->held_columns = subject->plane.problem->columns - (figure->is_graph ? 1 : 2);
    figure->names[ACROSS] = names[columns[ACROSS]];
    figure->names[UP] = figure->is_graph ? "objective" : names[columns[UP]];
}

static success compose(struct subject *subject, struct figure *figure) {
    const struct comm *comm = subject->comm;
    describe(subject, figure);
    TRY(choose_window(subject, &figure->window));
    TRY(section_polygon(comm, &subject->plane, &figure->window, &figure->polygon));
    subject->sampler.window = figure->window;
    TRY(comm_agree(comm, add_borders(subject, figure)));
    if (comm->rank == 0) {
        add_region(subject, figure);
        add_objective(subject, figure);
        mark_solution(subject, figure);
        if (figure->has_integers)
            add_integers(subject, figure);
        add_path(subject, figure);
    }
    return comm_share_error(comm);
}

/* The solution's point, or without one the point nearest the start that meets the bounds. */
static const double *point_to_hold(const struct subject *subject, struct arena *arena) {
    const struct problem *problem = subject->plane.problem;
    const struct solution *solution = subject->solution;
    if (solution->has_point && vector_is_finite(problem->columns, solution->x))
        return solution->x;
    double *x = arena_vector(arena, problem->columns);
    for (int64_t j = 0; x && j < problem->columns; j++)
        x[j] = fmin(fmax(problem->has_start ? problem->start[j] : 0, problem->lower[j]),
                    problem->upper[j]);
    return x;
}

success compose_figure(struct subject *subject, struct figure *figure) {
    const struct comm *comm = subject->comm;
    struct arena arena = {.error = comm->error};
    struct plane *plane = &subject->plane;
    plane->columns[ACROSS] = subject->request->columns[ACROSS];
    plane->columns[UP] = subject->request->columns[UP];
    plane->x = point_to_hold(subject, &arena);
    success ok =
        comm_agree(comm, plane->x && (comm->rank != 0 ||
                                      sampler_create(&subject->sampler, plane, comm->error))) &&
        compose(subject, figure);
    sampler_free(&subject->sampler);
    arena_free(&arena);
    return ok;
}
