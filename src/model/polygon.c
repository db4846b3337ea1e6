#include "model/polygon.h"

#include "core/vector.h"

static const double hair = 1e-6;

struct window window_empty(void) {
    return (struct window){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

void window_include(struct window *window, double across, double up) {
    double values[] = {across, up};
    for (int axis = 0; axis < AXIS_COUNT && isfinite(across + up); axis++) {
        window->least[axis] = fmin(window->least[axis], values[axis]);
        window->most[axis] = fmax(window->most[axis], values[axis]);
    }
}

struct point segment_nearest(struct point from, struct point to, struct point point) {
    double across = to.u - from.u, up = to.v - from.v;
    double along = ((point.u - from.u) * across + (point.v - from.v) * up) /
                   fmax(across * across + up * up, TINY);
    return point_between(from, to, fmax(0, fmin(along, 1)));
}

struct half_plane half_plane_in(const struct window *window, const double slopes[AXIS_COUNT],
                                double limit) {
    struct point normal = {slopes[ACROSS] * window_span(window, ACROSS),
                           slopes[UP] * window_span(window, UP)};
    double length = vector_norm(AXIS_COUNT, (double[]){normal.u, normal.v});
    limit -= slopes[ACROSS] * window->least[ACROSS] + slopes[UP] * window->least[UP];
    if (length == 0)
        return (struct half_plane){.limit = limit < 0 ? -1 : 1};
    return (struct half_plane){{normal.u / length, normal.v / length}, limit / length};
}

static void add_corner(struct polygon *polygon, struct point corner, int64_t edge) {
    if (polygon->count == MOST_CORNERS)
        return;
    polygon->corners[polygon->count] = corner;
    polygon->edges[polygon->count++] = edge;
}

void polygon_fill_window(struct polygon *polygon) {
    static const struct point square[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    polygon->count = 0;
    for (int k = 0; k < 4; k++)
        add_corner(polygon, square[k], EDGE_OF_WINDOW);
}

void polygon_cut(struct polygon *polygon, const struct half_plane *half, int64_t edge) {
    if (polygon->count == MOST_CORNERS)
        return;
    const struct polygon old = *polygon;
    polygon->count = 0;
    for (int64_t k = 0; k < old.count; k++) {
        struct point from = old.corners[k], to = old.corners[(k + 1) % old.count];
        double here = half_plane_excess(half, from) - hair,
               there = half_plane_excess(half, to) - hair;
        if (here <= 0)
            add_corner(polygon, from, old.edges[k]);
        if ((here <= 0) != (there <= 0))
            add_corner(polygon, point_between(from, to, here / (here - there)),
                       here <= 0 ? edge : old.edges[k]);
    }
}

/* Twice the area that edge k spans with the point; negative if the point is on its right. */
static double turn(const struct polygon *polygon, int64_t k, struct point point) {
    struct point from = polygon->corners[k], to = polygon->corners[(k + 1) % polygon->count];
    return (to.u - from.u) * (point.v - from.v) - (to.v - from.v) * (point.u - from.u);
}

bool polygon_holds(const struct polygon *polygon, struct point point) {
    for (int64_t k = 0; k < polygon->count; k++)
        if (turn(polygon, k, point) < -SUM_ROUNDING)
            return false;
    return polygon->count > 0;
}

double polygon_area(const struct polygon *polygon) {
    double area = 0;
    for (int64_t k = 0; k < polygon->count; k++)
        area += turn(polygon, k, polygon->corners[0]) / 2;
    return area;
}

double polygon_edge_length(const struct polygon *polygon, int64_t edge) {
    struct point from = polygon->corners[edge], to = polygon->corners[(edge + 1) % polygon->count];
    return hypot(to.u - from.u, to.v - from.v);
}
