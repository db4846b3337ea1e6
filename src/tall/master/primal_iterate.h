/* A feasible point that descends over a shortlist, with the face that it is on. */
#pragma once

#include "tall/master/face.h"
#include "tall/master/objective.h"

struct primal_iterate {
    struct arena arena;
    const struct master_objective *objective;
    struct shortlist *list;
    struct face face;
    int64_t n;

    double *u, *gradient, value;
    double *hessian; /* NULL for a linear objective */
    bool hessian_is_current;
    double *direction;
    bool has_ray; /* the objective falls without limit along `direction` */

    double *multipliers, *remainder; /* by position on the face; the gradient less their sum */
    double gradient_floor;           /* at the origin */
    double *work;                    /* room for three vectors */
    double *ratio_work;
    bool *is_member;
};

/* The shortlist must not change size while the iterate lives. The caller frees the iterate, also
 * after a failure. */
success iterate_create(struct primal_iterate *iterate, const struct master_objective *objective,
                       struct shortlist *list, const double *start);
void iterate_free(struct primal_iterate *iterate);

/* Moves to u, unless the objective is undefined there. */
bool iterate_move_to(struct primal_iterate *iterate, const double *u);

const double *iterate_hessian(struct primal_iterate *iterate);

/* The ratio test along `direction`, in which the face's members cannot block. */
struct blocker_step iterate_ratio_test(struct primal_iterate *iterate);

/* The step to the first minimum along `direction`, up to `limit`: exact for a polynomial, and else
 * searched from `first` to the given accuracy. */
double iterate_best_step(struct primal_iterate *iterate, double first, double limit,
                         double accuracy);

/* Takes that step and counts it. With a step as long as the block's, the iterate has met its
 * item. */
void iterate_advance(struct primal_iterate *iterate, double step, struct blocker_step block,
                     const char *kind);

/* A length on the scale of the problem around the iterate. */
success iterate_length_scale(const struct primal_iterate *iterate, double *length);

/* A gradient below this is zero, whatever its terms. It shrinks far from the origin, where a gentle
 * slope such as that of log x can still fall for ever. */
double iterate_gradient_floor(const struct primal_iterate *iterate);

/* Computes the multipliers and the remainder, and returns the remainder as a multiple of what
 * rounding could explain. With `signed_only`, multipliers of the wrong sign count as zero. */
double iterate_stationarity(struct primal_iterate *iterate, bool signed_only);

/* The same measure, of a `remainder` that these items and multipliers leave. */
double iterate_measure_remainder(struct primal_iterate *iterate, int64_t count,
                                 const int64_t *items, const double *multipliers);

/* Counts an exchange that brought in `item`, and leads `step` away from the iterate. */
void iterate_count_exchange(struct primal_iterate *iterate, int64_t item, const double *step);

/* Minimizes the objective over the iterate's face, adding each constraint that blocks, until the
 * iterate is stationary there or has a ray. The face must have the plain metric. */
success primal_descend(struct primal_iterate *iterate);

/* Runs the paper's cycles on the shortlist while they pay, up to `limit` of them. The constraints
 * that the last one met are left active, for the exchanges to start from. */
success cycles_run(struct primal_iterate *iterate, int64_t limit);

/* The dual simplex method on an explicit inverse, for a linear objective. It is faster than the
 * dual exchanges, but it takes only the clear cases: it gives up at a degenerate or ill-conditioned
 * vertex, and leaves that one active for the exchanges to go on from. */
/* Whether the equalities and the active items are as many as the variables. */
bool vertex_is_held(const struct shortlist *list);

/* Pivots from the vertex of the active items, if they make one. If `is_optimal`, the iterate is
 * then at the shortlist's only optimum, and the multipliers are in the shortlist. Otherwise it has
 * not moved. Its face must be filled anew either way. */
success dual_simplex_from_vertex(struct primal_iterate *iterate, bool *is_optimal);
