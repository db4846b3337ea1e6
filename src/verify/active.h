/* The rows and bounds that a point lies on. Only these are brought to rank 0, and only so many. */
#pragma once

#include "comm/comm.h"
#include "rows/batch.h"
#include "verify/nonlinear.h"

/* With more variables, the active set is only counted and named. */
enum { DENSE_TEST_LIMIT = 1000 };

enum active_side { UPPER_SIDE = -1, BOTH_SIDES = 0, LOWER_SIDE = 1 };

struct active_item {
    int64_t index; /* of a row, or of a column if `is_bound` */
    bool is_bound;
    enum active_side side;
    double multiplier; /* the solution's */
    double *normal;    /* the gradient, dense; NULL past DENSE_TEST_LIMIT */
    bool is_flat;      /* see nonlinear_row_is_flat */
};

struct active_set {
    int64_t row_count, bound_count; /* of all that are active */
    struct active_item *items;      /* on rank 0; linear rows with a multiplier come first */
    int64_t count;
};

/* Something is active if its scaled distance from a limit is within `tolerance`, or within `reach`
 * if it has a multiplier. Integer variables count as fixed if `fixes_integers`. */
struct active_query {
    const struct problem *problem;
    const struct solution *solution;
    double tolerance, reach;
    bool fixes_integers;
    kernel_function *kernel;
    struct nonlinear_rows *nonlinear; /* on rank 0 */
};

/* Collective. */
success active_set_gather(struct active_set *active, const struct comm *comm,
                          const struct active_query *query, struct arena *arena);

static inline bool active_set_is_whole(const struct active_set *active) {
    return active->count == active->row_count + active->bound_count;
}
