/* A feasible point that descends over a list, with the face that it is on. */
#pragma once

#include "tall/master/face.h"
#include "tall/master/objective.h"

struct walker {
    struct pool pool;
    const struct goal *goal;
    struct list *list;
    struct face face;
    int64_t n;

    double *u, *gradient, value;
    double *hessian; /* NULL for a linear goal */
    bool hessian_is_current;
    double *direction;
    bool has_ray; /* the goal falls without limit along `direction` */

    double *multipliers, *remainder; /* by position on the face; the gradient less their sum */
    double gradient_floor;           /* at the origin */
    double *work;                    /* room for three vectors */
    double *ratio_work;
    bool *is_member;
};

/* The list must not change size while the walker lives. The caller frees the walker, also after a
 * failure. */
bool walker_create(struct walker *walker, const struct goal *goal, struct list *list,
                   const double *start);
void walker_free(struct walker *walker);

/* Moves to u, unless the goal is undefined there. */
bool walker_move_to(struct walker *walker, const double *u);

const double *walker_hessian(struct walker *walker);

/* The ratio test along `direction`, in which the face's members cannot block. */
struct block walker_ratio_test(struct walker *walker);

/* The step to the first minimum along `direction`, up to `limit`: exact for a polynomial, and else
 * searched from `first` to the given accuracy. */
double walker_best_step(struct walker *walker, double first, double limit, double accuracy);

/* Takes that step and counts it. With a step as long as the block's, the walker has met its item.
 */
void walker_advance(struct walker *walker, double step, struct block block, const char *kind);

/* A length on the scale of the problem around the walker. */
bool walker_length_scale(const struct walker *walker, double *length);

/* A gradient below this is zero, whatever its terms. It shrinks far from the origin, where a gentle
 * slope such as that of log x can still fall for ever. */
double walker_gradient_floor(const struct walker *walker);

/* Computes the multipliers and the remainder, and returns the remainder as a multiple of what
 * rounding could explain. With `signed_only`, multipliers of the wrong sign count as zero. */
double walker_stationarity(struct walker *walker, bool signed_only);

/* The same measure, of a `remainder` that these items and multipliers leave. */
double walker_measure_remainder(struct walker *walker, int64_t count, const int64_t *items,
                                const double *multipliers);

/* Counts an exchange that brought in `item`, and leads `step` away from the walker. */
void walker_count_exchange(struct walker *walker, int64_t item, const double *step);
