/* Chains of points in a window, and the tracing of them where a sampled function has a level. */
#pragma once

#include "core/memory.h"
#include "model/polygon.h"

/* A point that is not finite ends a chain. A failure to grow is left in `error`. */
struct curves {
    struct error *error;
    struct point *points;
    int64_t count, capacity;
};

void curves_add(struct curves *curves, struct point point);
void curves_end_chain(struct curves *curves);
void curves_free(struct curves *curves);

/* Shortens a segment to its part in the window; false if it has none. */
bool segment_clip(struct point *from, struct point *to);

/* Adds the border of a half-plane as far as the window shows it, with the inside on its left. */
void curves_add_border(struct curves *curves, const struct half_plane *half);

/* Samples over the window and one ring beyond it, line after line. NaN where undefined. */
struct sample_grid {
    int64_t width, height;
    double *values;
};

struct point grid_point(const struct sample_grid *grid, int64_t node);
bool grid_is_rim(const struct sample_grid *grid, int64_t node);

/* Adds the curves on which the samples have this level, with the lower ones on their left. */
void curves_add_level(struct curves *curves, const struct sample_grid *grid, double level);
