/* Evaluates the objective and the nonlinear rows over a window. For rank 0 only, where callbacks
 * run. */
#pragma once

#include "analysis/picture/section.h"
#include "io/svg/curves.h"
#include "model/constraints.h"
#include "model/objective.h"

struct sampler {
    struct arena arena;
    const struct plane *plane;
    struct window window;
    struct objective objective;
    struct constraints constraints;
    struct sample_grid grid; /* what was sampled last */
    double *x, *gradient;
};

/* The caller frees the sampler, also after a failure. */
success sampler_create(struct sampler *sampler, const struct plane *plane, struct error *error);
void sampler_free(struct sampler *sampler);

/* In the user's sense; NaN where undefined. */
double sampler_objective(struct sampler *sampler, struct point point);
bool sampler_meets_rows(struct sampler *sampler, struct point point);

/* These fill the grid. For rows it holds about how far outside each node lies. */
void sample_objective(struct sampler *sampler);
void sample_side(struct sampler *sampler, int64_t nonlinear_row, bool is_upper);

/* For all nonlinear rows at once, with the rim outside and an equality widened to a band. Returns
 * the box around the nodes that are inside and within the bounds: reversed if there are none. */
struct window sample_region(struct sampler *sampler);
