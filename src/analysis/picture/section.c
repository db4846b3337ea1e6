/* Each round cuts off every corner of the polygon by a row that it violates most. A row that no
 * corner violates is never read again, so the passes soon grow short. */
#include "analysis/picture/section.h"

#include "core/vector.h"

enum { STRIP_NUMBERS = sizeof(struct strip) / sizeof(double) };

static struct strip strip_of_row(const struct plane *plane, struct row row) {
    struct strip strip = {.lower = row.lower, .upper = row.upper};
    double held = 0, magnitude = 1;
    for (int64_t k = 0; k < row.count; k++) {
        int64_t j = row_column(row, k);
        if (j == plane->columns[ACROSS] || j == plane->columns[UP]) {
            strip.slopes[j == plane->columns[UP]] += row.values[k];
        } else {
            held += row.values[k] * plane->x[j];
            magnitude += fabs(row.values[k] * plane->x[j]);
        }
    }
    /* Otherwise the rounding in a binding row of other variables would empty the plane. */
    bool is_constant = vector_largest(AXIS_COUNT, strip.slopes) == 0;
    double allowance = is_constant ? plane->tolerance * magnitude : 0;
    strip.lower -= held + allowance;
    strip.upper -= held - allowance;
    return strip;
}

struct strip strip_of_bounds(const struct plane *plane, int axis) {
    int64_t j = plane->columns[axis];
    return (struct strip){{axis == ACROSS, axis == UP},
                          j < 0 ? -INFINITY : plane->problem->lower[j],
                          j < 0 ? INFINITY : plane->problem->upper[j]};
}

struct half_plane strip_side(const struct strip *strip, bool is_upper,
                             const struct window *window) {
    double sign = is_upper ? 1 : -1;
    double slopes[] = {sign * strip->slopes[ACROSS], sign * strip->slopes[UP]};
    return half_plane_in(window, slopes, is_upper ? strip->upper : -strip->lower);
}

success section_strips(const struct comm *comm, const struct plane *plane, const int64_t *rows,
                       int64_t count, struct strip *strips) {
    struct row row;
    for (int64_t k = 0; k < count; k++)
        strips[k] = store_find(&plane->problem->own, rows[k], &row) ? strip_of_row(plane, row)
                                                                    : (struct strip){0};
    return comm_sum(comm, (double *)strips, count * STRIP_NUMBERS); /* exact: one term is not 0 */
}

/* For each corner, the deepest cut among the sides that cut no other corner deeper. */
struct cuts {
    double depths[MOST_CORNERS];
    int64_t sides[MOST_CORNERS];
};

static bool offer_cut(const struct polygon *polygon, struct half_plane half, int64_t side,
                      struct cuts *cuts) {
    int64_t corner = -1;
    double depth = SECTION_RESOLUTION;
    for (int64_t k = 0; k < polygon->count; k++) {
        double excess = half_plane_excess(&half, polygon->corners[k]);
        if (excess > depth) {
            depth = excess;
            corner = k;
        }
    }
    if (corner >= 0 && depth > cuts->depths[corner]) {
        cuts->depths[corner] = depth;
        cuts->sides[corner] = side;
    }
    return corner >= 0;
}

static void find_own_cuts(const struct plane *plane, const struct window *window,
                          const struct polygon *polygon, bool *is_spent, struct cuts *cuts) {
    for (struct row_cursor at = {&plane->problem->own, .omitted = is_spent}; store_next(&at);) {
        struct strip strip = strip_of_row(plane, at.row);
        is_spent[at.own] = true;
        for (int is_upper = 0; is_upper < 2; is_upper++)
            if (isfinite(is_upper ? strip.upper : strip.lower) &&
                offer_cut(polygon, strip_side(&strip, is_upper, window),
                          row_side(at.number, is_upper), cuts))
                is_spent[at.own] = false;
    }
}

/* Leaves the sides that won at the front, ties going to the first row. */
static success agree_on_cuts(const struct comm *comm, int64_t corners, struct cuts *cuts,
                             int64_t *count) {
    double deepest[MOST_CORNERS];
    vector_copy(corners, cuts->depths, deepest);
    TRY(comm_max(comm, deepest, corners));
    for (int64_t k = 0; k < corners; k++)
        if (cuts->depths[k] < deepest[k])
            cuts->sides[k] = INT64_MAX;
    TRY(comm_min_counts(comm, cuts->sides, corners));
    *count = 0;
    for (int64_t k = 0; k < corners; k++)
        if (deepest[k] > 0)
            cuts->sides[(*count)++] = cuts->sides[k];
    return OK;
}

static success cut_by_rows(const struct comm *comm, const struct plane *plane,
                           const struct window *window, struct polygon *polygon, bool *is_spent) {
    for (int64_t count = 1; count > 0 && polygon->count > 0 && polygon->count < MOST_CORNERS;) {
        struct cuts cuts = {0};
        int64_t rows[MOST_CORNERS];
        struct strip strips[MOST_CORNERS];
        find_own_cuts(plane, window, polygon, is_spent, &cuts);
        TRY(agree_on_cuts(comm, polygon->count, &cuts, &count));
        for (int64_t k = 0; k < count; k++)
            rows[k] = cuts.sides[k] / 2;
        TRY(section_strips(comm, plane, rows, count, strips));
        for (int64_t k = 0; k < count; k++) {
            struct half_plane half = strip_side(&strips[k], cuts.sides[k] % 2, window);
            polygon_cut(polygon, &half, cuts.sides[k]);
        }
    }
    return OK;
}

static bool breaks_held_bound(const struct plane *plane) {
    const struct problem *problem = plane->problem;
    for (int64_t j = 0; j < problem->columns; j++)
        if (j != plane->columns[ACROSS] && j != plane->columns[UP] &&
            fmax(problem->lower[j] - plane->x[j], plane->x[j] - problem->upper[j]) >
                plane->tolerance * (1 + fabs(plane->x[j])))
            return true;
    return false;
}

success section_polygon(const struct comm *comm, const struct plane *plane,
                        const struct window *window, struct polygon *polygon) {
    polygon_fill_window(polygon);
    if (breaks_held_bound(plane))
        polygon->count = 0;
    for (int k = 0; k < 2 * AXIS_COUNT; k++) {
        struct strip bounds = strip_of_bounds(plane, k / 2);
        struct half_plane half = strip_side(&bounds, k % 2, window);
        polygon_cut(polygon, &half, EDGE_OF_BOUND);
    }
    struct arena arena = {.error = comm->error};
    bool *is_spent = arena_allocate(&arena, plane->problem->own.count, sizeof *is_spent);
    success ok =
        comm_agree(comm, is_spent != NULL) && cut_by_rows(comm, plane, window, polygon, is_spent);
    arena_free(&arena);
    return ok;
}
