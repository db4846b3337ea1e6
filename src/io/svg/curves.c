#include "io/svg/curves.h"

#include <math.h>
#include <stdlib.h>

void curves_add(struct curves *curves, struct point point) {
    if (array_reserve(&curves->points, &curves->capacity, curves->count + 1, sizeof point,
                      curves->error))
        curves->points[curves->count++] = point;
}

void curves_end_chain(struct curves *curves) {
    curves_add(curves, (struct point){NAN, NAN});
}

void curves_free(struct curves *curves) {
    free(curves->points);
    *curves = (struct curves){.error = curves->error};
}

bool segment_clip(struct point *from, struct point *to) {
    double starts[] = {from->u, from->v}, moves[] = {to->u - from->u, to->v - from->v};
    double first = 0, last = 1;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        if (!isfinite(moves[axis]) || (moves[axis] == 0 && fabs(starts[axis] - 0.5) > 0.5))
            return false;
        if (moves[axis] == 0)
            continue;
        double at_zero = -starts[axis] / moves[axis], at_one = (1 - starts[axis]) / moves[axis];
        first = fmax(first, fmin(at_zero, at_one));
        last = fmin(last, fmax(at_zero, at_one));
    }
    struct point start = point_between(*from, *to, first);
    *to = point_between(*from, *to, last);
    *from = start;
    return first <= last;
}

void curves_add_border(struct curves *curves, const struct half_plane *half) {
    struct point normal = half->normal, foot = {half->limit * normal.u, half->limit * normal.v};
    struct point from = {foot.u + 2 * normal.v, foot.v - 2 * normal.u},
                 to = {foot.u - 2 * normal.v, foot.v + 2 * normal.u};
    if ((normal.u == 0 && normal.v == 0) || !segment_clip(&from, &to))
        return;
    curves_add(curves, from);
    curves_add(curves, to);
    curves_end_chain(curves);
}

struct point grid_point(const struct sample_grid *grid, int64_t node) {
    int64_t across = node % grid->width, up = node / grid->width;
    return (struct point){(double)(across - 1) / (double)(grid->width - 3),
                          (double)(up - 1) / (double)(grid->height - 3)};
}

bool grid_is_rim(const struct sample_grid *grid, int64_t node) {
    return !point_is_shown(grid_point(grid, node));
}

/* Marching squares. Edge 2k of the grid runs across from node k, and edge 2k + 1 runs up. */
struct crossing {
    int64_t next; /* the edge that the curve crosses next, plus one; 0 for none */
    bool has_previous;
};

static void link_cell(const struct sample_grid *grid, int64_t node, double level,
                      struct crossing *crossings) {
    int64_t corners[] = {node, node + 1, node + grid->width + 1, node + grid->width};
    int64_t edges[] = {2 * node, 2 * corners[1] + 1, 2 * corners[3], 2 * node + 1};
    bool is_low[4];
    for (int k = 0; k < 4; k++) {
        if (!isfinite(grid->values[corners[k]]))
            return;
        is_low[k] = grid->values[corners[k]] <= level;
    }
    for (int leaving = 0; leaving < 4; leaving++) {
        if (!is_low[leaving] || is_low[(leaving + 1) % 4])
            continue;
        int entering = leaving + 1;
        while (!is_low[(entering + 1) % 4])
            entering++;
        crossings[edges[leaving]].next = edges[entering % 4] + 1;
        crossings[edges[entering % 4]].has_previous = true;
    }
}

static void follow(struct curves *curves, const struct sample_grid *grid, double level,
                   struct crossing *crossings, int64_t edge) {
    while (edge >= 0) {
        int64_t from = edge / 2, to = from + (edge % 2 ? grid->width : 1);
        double fraction = (level - grid->values[from]) / (grid->values[to] - grid->values[from]);
        curves_add(curves, point_between(grid_point(grid, from), grid_point(grid, to), fraction));
        int64_t next = crossings[edge].next - 1;
        crossings[edge].next = 0;
        edge = next;
    }
    curves_end_chain(curves);
}

void curves_add_level(struct curves *curves, const struct sample_grid *grid, double level) {
    struct arena arena = {.error = curves->error};
    int64_t nodes = grid->width * grid->height;
    struct crossing *crossings = arena_allocate(&arena, 2 * nodes, sizeof *crossings);
    for (int64_t node = 0; crossings && node < nodes - grid->width; node++)
        if ((node + 1) % grid->width != 0)
            link_cell(grid, node, level, crossings);
    for (int takes_loops = 0; crossings && takes_loops < 2; takes_loops++)
        for (int64_t edge = 0; edge < 2 * nodes; edge++)
            if (crossings[edge].next > 0 && (takes_loops || !crossings[edge].has_previous))
                follow(curves, grid, level, crossings, edge);
    arena_free(&arena);
}
