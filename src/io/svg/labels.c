#include "io/svg/labels.h"

#include <math.h>
#include <stdio.h>

enum { TAKEN = 255, HALF_HEIGHT = 8, LONGEST_NOTE = 48 };

struct box {
    struct spot middle;
    double half_width;
};

struct cells {
    int left, right, top, bottom;
};

static int cell_of(double position) {
    return (int)fmax(0, fmin(position / INK_CELL, INK_CELLS - 1));
}

static struct cells cells_around(struct spot middle, double half_width, double half_height) {
    return (struct cells){cell_of(middle.x - half_width), cell_of(middle.x + half_width),
                          cell_of(middle.y - half_height), cell_of(middle.y + half_height)};
}

static void add_ink(struct labels *labels, struct cells cells, int weight) {
    for (int y = cells.top; y <= cells.bottom; y++)
        for (int x = cells.left; x <= cells.right; x++)
            labels->ink[y][x] = (uint8_t)larger(labels->ink[y][x], weight);
}

void labels_avoid_curves(struct labels *labels, const struct curves *curves, int weight) {
    for (struct stroll at = {.canvas = labels->canvas, curves, 2}; stroll_next(&at);)
        add_ink(labels, cells_around(at.spot, 0, 0), weight);
}

void labels_avoid_points(struct labels *labels, const struct curves *points, int weight) {
    for (int64_t k = 0; k < points->count; k++)
        if (point_is_shown(points->points[k]))
            add_ink(labels, cells_around(canvas_spot(labels->canvas, points->points[k]), 2, 2),
                    weight);
}

void labels_reserve(struct labels *labels, struct point point) {
    if (point_is_shown(point))
        add_ink(labels, cells_around(canvas_spot(labels->canvas, point), 7, 7), TAKEN);
}

/* Infinite outside the frame or on another label. A wider ring counts a little, so that a label
 * moves away from where curves cross. */
static double cost_of(const struct labels *labels, struct box box) {
    const struct canvas *canvas = labels->canvas;
    struct spot centre = canvas_spot(canvas, (struct point){0.5, 0.5});
    if (fabs(box.middle.x - centre.x) + box.half_width > FRAME_WIDTH / 2.0 - 3 ||
        fabs(box.middle.y - centre.y) + HALF_HEIGHT > canvas->height / 2 - 3)
        return INFINITY;
    struct cells own = cells_around(box.middle, box.half_width, HALF_HEIGHT),
                 ring = cells_around(box.middle, box.half_width + 14, HALF_HEIGHT + 14);
    double cost = 0;
    for (int y = ring.top; y <= ring.bottom; y++)
        for (int x = ring.left; x <= ring.right; x++) {
            bool is_own = y >= own.top && y <= own.bottom && x >= own.left && x <= own.right;
            if (is_own && labels->ink[y][x] == TAKEN)
                return INFINITY;
            cost += fmin(labels->ink[y][x], 30) * (is_own ? 1 : 0.1);
        }
    return cost;
}

struct label_choice {
    struct box box;
    double cost;
};

static struct label_choice no_choice(const char *words, int64_t most) {
    return (struct label_choice){{.half_width = words_width(words, most) / 2 + 2}, INFINITY};
}

/* Considers the box that lies `gap` from a spot in a direction, or on it if there is none. */
static void consider(const struct labels *labels, struct spot spot, struct spot direction,
                     double gap, double surcharge, struct label_choice *best) {
    struct box box = best->box;
    double reach = gap + fabs(direction.x) * box.half_width + fabs(direction.y) * HALF_HEIGHT;
    box.middle = (struct spot){spot.x + reach * direction.x, spot.y + reach * direction.y};
    double cost = cost_of(labels, box) + surcharge;
    if (cost < best->cost)
        *best = (struct label_choice){box, cost};
}

static void place(struct labels *labels, struct label_choice choice, const char *words,
                  int64_t most, const char *style) {
    if (isinf(choice.cost))
        return;
    char full_style[256];
    snprintf(full_style, sizeof full_style,
             "class=\"label\" text-anchor=\"middle\" stroke=\"#fff\" stroke-width=\"3.5\" "
             "stroke-opacity=\".85\" paint-order=\"stroke\" %s",
             style);
    struct spot middle = choice.box.middle;
    canvas_words(labels->canvas, (struct spot){middle.x, middle.y + 4.5}, words, most, full_style);
    add_ink(labels, cells_around(middle, choice.box.half_width, HALF_HEIGHT), TAKEN);
}

void label_point(struct labels *labels, struct point point, const char *words, const char *style) {
    struct label_choice best = no_choice(words, LONGEST_NOTE);
    struct spot spot = canvas_spot(labels->canvas, point);
    for (int gap = 11; point_is_shown(point) && gap < 30; gap += 8)
        for (int k = 0; k < 9; k++) { /* the eight neighbours of a square */
            int across = k % 3 - 1, down = k / 3 - 1;
            struct spot corner = {spot.x + across * (gap + best.box.half_width - 2),
                                  spot.y + down * (gap + HALF_HEIGHT - 2)};
            consider(labels, corner, (struct spot){0, 0}, 0, 15 * gap, &best);
        }
    place(labels, best, words, LONGEST_NOTE, style);
}

/* Among equally clear places, those near the middle of the frame are read first. */
static double remoteness(const struct labels *labels, struct spot spot) {
    struct spot centre = canvas_spot(labels->canvas, (struct point){0.5, 0.5});
    return hypot(spot.x - centre.x, spot.y - centre.y) / 20;
}

void label_beside(struct labels *labels, const struct curves *curves, const char *words,
                  const char *style) {
    struct label_choice best = no_choice(words, LONGEST_LABEL);
    for (struct stroll at = {.canvas = labels->canvas, curves, 6}; stroll_next(&at);) {
        double surcharge = remoteness(labels, at.spot);
        consider(labels, at.spot, at.right, 9, surcharge, &best);
        consider(labels, at.spot, (struct spot){-at.right.x, -at.right.y}, 5, surcharge + 150,
                 &best);
    }
    place(labels, best, words, LONGEST_LABEL, style);
}

void label_upon(struct labels *labels, const struct curves *curves, const char *words,
                const char *style) {
    struct label_choice best = no_choice(words, LONGEST_LABEL);
    for (struct stroll at = {.canvas = labels->canvas, curves, 6}; stroll_next(&at);)
        consider(labels, at.spot, (struct spot){0, 0}, 0, -remoteness(labels, at.spot) / 4, &best);
    place(labels, best, words, LONGEST_LABEL, style);
}
