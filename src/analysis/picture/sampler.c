#include "analysis/picture/sampler.h"

#include "core/vector.h"

/* A problem whose evaluation is dearer than this, in about the units of a product, gets a coarse
 * grid. */
enum { MOST_FINE_WORK = 4000, WORK_PER_ROW = 20 };

success sampler_create(struct sampler *sampler, const struct plane *plane, struct error *error) {
    const struct problem *problem = plane->problem;
    int64_t n = problem->columns;
    *sampler = (struct sampler){.arena = {.error = error}, .plane = plane};
    TRY(objective_create(&sampler->objective, problem, true, error) &&
        constraints_create(&sampler->constraints, problem, error));
    int64_t work = n + problem->quadratic.count + sparse_count(&sampler->constraints.jacobian) +
                   WORK_PER_ROW * problem->nonlinear_count;
    struct sample_grid *grid = &sampler->grid;
    *grid = work <= MOST_FINE_WORK ? (struct sample_grid){.width = 263, .height = 191}
                                   : (struct sample_grid){.width = 68, .height = 50};
    grid->values = arena_matrix(&sampler->arena, grid->height, grid->width);
    sampler->x = arena_copy(&sampler->arena, plane->x, n, sizeof(double));
    sampler->gradient = arena_vector(&sampler->arena, n);
    return arena_ok(&sampler->arena);
}

void sampler_free(struct sampler *sampler) {
    objective_free(&sampler->objective);
    constraints_free(&sampler->constraints);
    arena_free(&sampler->arena);
}

static void move_to(struct sampler *sampler, struct point point) {
    const int64_t *columns = sampler->plane->columns;
    sampler->x[columns[ACROSS]] = window_value(&sampler->window, ACROSS, point.u);
    if (columns[UP] >= 0)
        sampler->x[columns[UP]] = window_value(&sampler->window, UP, point.v);
}

double sampler_objective(struct sampler *sampler, struct point point) {
    move_to(sampler, point);
    return sampler->objective.sign *
           objective_evaluate(&sampler->objective, sampler->x, sampler->gradient);
}

/* How far x lies beyond each limit of a row, lower then upper, if the row were linear; within ±1.
 */
static void measure_row(struct sampler *sampler, int64_t row, double excess[2]) {
    const struct nonlinear_row *limits = &sampler->plane->problem->nonlinear[row];
    const struct sparse *jacobian = &sampler->constraints.jacobian;
    double value = constraints_evaluate_row(&sampler->constraints, row, sampler->x), slope = 1e-300;
    for (int64_t k = jacobian->starts[row]; k < jacobian->starts[row + 1]; k++)
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            if (jacobian->indices[k] == sampler->plane->columns[axis])
                slope = hypot(slope, jacobian->values[k] * window_span(&sampler->window, axis));
    double allowance = sampler->plane->tolerance * (1 + sampler->constraints.magnitudes[row]);
    double beyond[] = {limits->lower - value, value - limits->upper};
    for (int side = 0; side < 2; side++)
        excess[side] = isnan(value) ? NAN : fmax(-1, fmin((beyond[side] - allowance) / slope, 1));
}

static double largest_excess(struct sampler *sampler, struct point point, double band) {
    const struct problem *problem = sampler->plane->problem;
    double largest = -1;
    move_to(sampler, point);
    for (int64_t row = 0; row < problem->nonlinear_count && largest < 0.1; row++) {
        double excess[2];
        measure_row(sampler, row, excess);
        bool is_equality = problem->nonlinear[row].lower == problem->nonlinear[row].upper;
        largest = worst(largest, worst(excess[0], excess[1]) - (is_equality ? band : 0));
    }
    return isnan(largest) ? 1 : largest;
}

bool sampler_meets_rows(struct sampler *sampler, struct point point) {
    return largest_excess(sampler, point, 0) <= 0;
}

void sample_objective(struct sampler *sampler) {
    struct sample_grid *grid = &sampler->grid;
    for (int64_t node = 0; node < grid->width * grid->height; node++)
        grid->values[node] = sampler_objective(sampler, grid_point(grid, node));
}

/* With a margin, as a fraction of the window. */
static bool is_within_bounds(const struct sampler *sampler, double margin) {
    const struct plane *plane = sampler->plane;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        int64_t j = plane->columns[axis];
        if (j >= 0 && fmax(plane->problem->lower[j] - sampler->x[j],
                           sampler->x[j] - plane->problem->upper[j]) >
                          margin * window_span(&sampler->window, axis))
            return false;
    }
    return true;
}

/* Beyond the bounds a row often has poles, which would pass for its border. */
void sample_side(struct sampler *sampler, int64_t nonlinear_row, bool is_upper) {
    struct sample_grid *grid = &sampler->grid;
    for (int64_t node = 0; node < grid->width * grid->height; node++) {
        double excess[2];
        move_to(sampler, grid_point(grid, node));
        measure_row(sampler, nonlinear_row, excess);
        grid->values[node] = is_within_bounds(sampler, 0) ? excess[is_upper] : NAN;
    }
}

struct window sample_region(struct sampler *sampler) {
    struct sample_grid *grid = &sampler->grid;
    struct window box = window_empty();
    double band = 2.0 / (double)grid->height;
    for (int64_t node = 0; node < grid->width * grid->height; node++) {
        struct point point = grid_point(grid, node);
        grid->values[node] = grid_is_rim(grid, node) ? 1 : largest_excess(sampler, point, band);
        if (grid->values[node] <= 0 && is_within_bounds(sampler, band))
            window_include(&box, window_value(&sampler->window, ACROSS, point.u),
                           window_value(&sampler->window, UP, point.v));
    }
    return box;
}
