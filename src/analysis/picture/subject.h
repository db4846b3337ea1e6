/* What the parts of a picture work from. */
#pragma once

#include "analysis/picture/request.h"
#include "analysis/picture/sampler.h"
#include "analysis/picture/trail.h"
#include "io/svg/figure.h"

struct subject {
    const struct comm *comm;
    const struct request *request;
    const struct solution *solution; /* verified and named */
    const struct trail *trail;       /* on rank 0 */
    bool has_integers;
    struct plane plane;
    struct sampler sampler; /* on rank 0 */
};

/* Collective. The window that was asked for, or else one around what there is to see. For the graph
 * of one variable it runs up from 0 to 1. */
success choose_window(struct subject *subject, struct window *window);

/* Collective. Adds the bounds and the rows to rank 0's figure, whose polygon is set: all rows of a
 * small problem, and of a tall one those that bind or that make the longest edges. */
success add_borders(struct subject *subject, struct figure *figure);

/* The first rows that have a multiplier and are linear. Returns how many. */
int64_t binding_linear_rows(const struct subject *subject, int64_t most, int64_t *rows);

/* Rank 0. Adds the contours, or else the graph, for which it sets how far up the window runs. */
void add_objective(struct subject *subject, struct figure *figure);

/* Collective. Fills in rank 0's figure, which borrows from the solution. Of the plane, only the
 * problem and the tolerance need be set. */
success compose_figure(struct subject *subject, struct figure *figure);
