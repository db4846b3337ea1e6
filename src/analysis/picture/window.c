/* Finds what there is to see. Nothing tells the scale beforehand, so the search zooms in from far
 * away on the linear rows, and out from nearby on the nonlinear ones. */
#include "analysis/picture/subject.h"
#include "io/svg/canvas.h"

enum { ZOOMS = 5, WIDENINGS = 7, MOST_CONFLICTS = 16 };

/* A box around things of interest, and the sides beyond which the region goes on. */
struct sights {
    struct window box;
    bool is_open[AXIS_COUNT][2];
    double resolution[AXIS_COUNT]; /* a span below this is noise */
};

static double coordinate(const struct subject *subject, const double *x, int axis) {
    int64_t j = subject->plane.columns[axis];
    return j < 0 ? 0 : x[j];
}

static void include_x(const struct subject *subject, const double *x, struct window *box) {
    window_include(box, coordinate(subject, x, ACROSS), coordinate(subject, x, UP));
}

static struct window landmarks(const struct subject *subject) {
    const struct problem *problem = subject->plane.problem;
    struct window box = window_empty();
    if (subject->solution->has_point)
        include_x(subject, subject->solution->x, &box);
    if (problem->has_start)
        include_x(subject, problem->start, &box);
    return box;
}

/* Where the lines of a conflict cross, and where each passes the plane's own point. */
static void include_crossings(const struct subject *subject, const struct strip *strips,
                              int64_t count, struct window *box) {
    const struct window unit = {{0, 0}, {1, 1}};
    struct point centre = {coordinate(subject, subject->plane.x, ACROSS),
                           coordinate(subject, subject->plane.x, UP)};
    for (int64_t k = 0; k < 2 * count; k++) {
        struct half_plane a = strip_side(&strips[k / 2], k % 2, &unit);
        double excess = half_plane_excess(&a, centre);
        window_include(box, centre.u - excess * a.normal.u, centre.v - excess * a.normal.v);
        for (int64_t other = 0; other < k; other++) {
            struct half_plane b = strip_side(&strips[other / 2], other % 2, &unit);
            double sine = a.normal.u * b.normal.v - a.normal.v * b.normal.u;
            if (fabs(sine) > 1e-3)
                window_include(box, (a.limit * b.normal.v - b.limit * a.normal.v) / sine,
                               (b.limit * a.normal.u - a.limit * b.normal.u) / sine);
        }
    }
}

static success sight_conflict(const struct subject *subject, struct window *box) {
    int64_t rows[MOST_CONFLICTS], count = binding_linear_rows(subject, MOST_CONFLICTS, rows);
    struct strip strips[MOST_CONFLICTS + AXIS_COUNT];
    TRY(section_strips(subject->comm, &subject->plane, rows, count, strips));
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        strips[count++] = strip_of_bounds(&subject->plane, axis);
    include_crossings(subject, strips, count, box);
    return OK;
}

/* Takes in each true corner, and of an edge that leaves the window its point nearest the middle. */
static void sight_polygon(const struct polygon *polygon, const struct window *window,
                          struct sights *sights) {
    for (int64_t k = 0; k < polygon->count; k++) {
        int64_t next = (k + 1) % polygon->count;
        struct point from = polygon->corners[k], to = polygon->corners[next];
        double fractions[] = {from.u, from.v};
        for (int axis = 0; axis < AXIS_COUNT; axis++) {
            sights->is_open[axis][0] |= fractions[axis] == 0;
            sights->is_open[axis][1] |= fractions[axis] == 1;
            sights->resolution[axis] = 10 * SECTION_RESOLUTION * window_span(window, axis);
        }
        if (polygon->edges[k] == EDGE_OF_WINDOW)
            continue;
        struct point seen = polygon->edges[next] != EDGE_OF_WINDOW
                                ? to
                                : segment_nearest(from, to, (struct point){0.5, 0.5});
        window_include(&sights->box, window_value(window, ACROSS, seen.u),
                       window_value(window, UP, seen.v));
    }
}

static success sight_linear_rows(const struct subject *subject, struct sights *sights) {
    struct window window;
    struct polygon polygon;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        double centre = coordinate(subject, subject->plane.x, axis);
        window.least[axis] = centre - 1e6 * (1 + fabs(centre));
        window.most[axis] = centre + 1e6 * (1 + fabs(centre));
    }
    for (int zoom = 0, is_closer = true; zoom < ZOOMS && is_closer; zoom++) {
        TRY(section_polygon(subject->comm, &subject->plane, &window, &polygon));
        if (polygon.count == 0)
            return OK;
        *sights = (struct sights){.box = landmarks(subject)};
        sight_polygon(&polygon, &window, sights);
        is_closer = false;
        for (int axis = 0; axis < AXIS_COUNT && window_span(&sights->box, axis) >= 0; axis++) {
            is_closer |= window_span(&sights->box, axis) < 0.05 * window_span(&window, axis) &&
                         subject->plane.columns[axis] >= 0;
            window.least[axis] = sights->box.least[axis] - sights->resolution[axis];
            window.most[axis] = sights->box.most[axis] + sights->resolution[axis];
        }
    }
    return OK;
}

/* An axis on which all sights coincide takes its scale from their size, or from the other axis. */
static struct window frame(const struct sights *sights) {
    double spans[AXIS_COUNT];
    struct window window = sights->box;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        double size = fabs(window.most[axis]), noise = fmax(sights->resolution[axis], 1e-6 * size);
        spans[axis] = window_span(&window, axis) > noise ? window_span(&window, axis)
                      : size > fmax(noise, 1e-9)         ? 2 * size
                                                         : 0;
    }
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        double span = spans[axis] > 0 ? spans[axis] : spans[!axis] > 0 ? spans[!axis] : 2;
        double middle = window_value(&window, axis, 0.5);
        window.least[axis] = middle - span * (sights->is_open[axis][0] ? 0.95 : 0.66);
        window.most[axis] = middle + span * (sights->is_open[axis][1] ? 0.95 : 0.66);
    }
    return window;
}

/* The box around all that the nonlinear rows allow; reversed if that is nothing, or has no end. */
static struct window enclose_nonlinear_rows(struct subject *subject, struct window window) {
    for (int attempt = 0; attempt < WIDENINGS; attempt++) {
        subject->sampler.window = window;
        struct window box = sample_region(&subject->sampler);
        bool is_enclosed = true, is_large = true;
        if (window_span(&box, ACROSS) < 0)
            break;
        for (int axis = 0; axis < AXIS_COUNT && subject->plane.columns[axis] >= 0; axis++) {
            double span = window_span(&window, axis), cell = 0.02 * span;
            is_enclosed &= window_fraction(&window, axis, box.least[axis]) > 1e-3 &&
                           window_fraction(&window, axis, box.most[axis]) < 1 - 1e-3;
            is_large &= window_span(&box, axis) > 0.1 * span;
            window.least[axis] = box.least[axis] - window_span(&box, axis) - cell;
            window.most[axis] = box.most[axis] + window_span(&box, axis) + cell;
        }
        if (is_enclosed && is_large)
            return box;
    }
    return window_empty();
}

static void sight_nonlinear_rows(struct subject *subject, struct sights *sights) {
    struct window curved = enclose_nonlinear_rows(subject, frame(sights)), *box = &sights->box;
    if (window_span(&curved, ACROSS) < 0)
        return;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        bool *is_open = sights->is_open[axis];
        box->least[axis] = fmax(curved.least[axis], is_open[0] ? -INFINITY : box->least[axis]);
        box->most[axis] = fmin(curved.most[axis], is_open[1] ? INFINITY : box->most[axis]);
        is_open[0] = is_open[1] = false;
        sights->resolution[axis] = 0;
    }
    struct window marks = landmarks(subject);
    window_include(box, marks.least[ACROSS], marks.least[UP]);
    window_include(box, marks.most[ACROSS], marks.most[UP]);
}

/* A path may go far out, as to the edge of a temporary box, and is not followed there. */
static void sight_trail(const struct trail *trail, struct sights *sights) {
    struct window near = frame(sights);
    for (int64_t k = 0; k < trail->count && trail->footprints[k].leg == 0; k++) {
        double across = trail->footprints[k].at[ACROSS],
               up = trail->columns[UP] < 0 ? near.least[UP] : trail->footprints[k].at[UP];
        if (fabs(window_fraction(&near, ACROSS, across) - 0.5) < 0.8 &&
            fabs(window_fraction(&near, UP, up) - 0.5) < 0.8)
            window_include(&sights->box, across, up);
    }
}

/* Gives both axes one scale where that costs little, so that circles and right angles look so. */
static void even_out(struct window *window) {
    double ratio =
        window_span(window, ACROSS) / window_span(window, UP) * FIGURE_HEIGHT / FRAME_WIDTH;
    int axis = ratio < 1 ? ACROSS : UP;
    double growth = fmax(ratio, 1 / ratio), extra = (growth - 1) / 2 * window_span(window, axis);
    if (growth > 1.6)
        return;
    window->least[axis] -= extra;
    window->most[axis] += extra;
}

static success find_window(struct subject *subject, struct window *window) {
    const struct solution *solution = subject->solution;
    struct sights sights = {.box = landmarks(subject)};
    bool has_conflict = solution->summary.status == WEDGE_INFEASIBLE && solution->has_multipliers;
    TRY(has_conflict ? sight_conflict(subject, &sights.box) : sight_linear_rows(subject, &sights));
    if (window_span(&sights.box, ACROSS) < 0)
        include_x(subject, subject->plane.x, &sights.box);
    if (subject->plane.columns[UP] < 0)
        sights.box.least[UP] = sights.box.most[UP] = 0;
    if (subject->comm->rank == 0) {
        if (subject->plane.problem->nonlinear_count > 0)
            sight_nonlinear_rows(subject, &sights);
        if (subject->plane.problem->columns <= AXIS_COUNT)
            sight_trail(subject->trail, &sights);
        *window = frame(&sights);
        if (subject->plane.columns[UP] >= 0)
            even_out(window);
    }
    return comm_broadcast(subject->comm, window, 1, sizeof *window);
}

success choose_window(struct subject *subject, struct window *window) {
    const struct window *wanted = &subject->request->window;
    bool is_graph = subject->plane.columns[UP] < 0;
    if (isnan(wanted->least[ACROSS]) || (isnan(wanted->least[UP]) && !is_graph))
        TRY(find_window(subject, window));
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        if (axis == UP && is_graph) {
            window->least[axis] = 0;
            window->most[axis] = 1;
        } else if (!isnan(wanted->least[axis])) {
            window->least[axis] = wanted->least[axis];
            window->most[axis] = wanted->most[axis];
        }
    }
    return OK;
}
