/* The shortlist as the constraints of a quadratic program (engines/active_set/qp.h), on the step d
 * from an origin u:
 *
 *     minimize g'd + d'Hd/2  subject to  normal_i'd >= limit_i - normal_i'u
 *
 * H is the metric of the face's working set. */
#pragma once

#include "engines/active_set/qp.h"
#include "tall/master/face.h"

struct step_qp {
    struct qp qp; /* first, so that its rounding test finds the rest */
    struct shortlist *list;
    const double *origin;
};

/* The active items are held. The program has no gradient and no working set yet. */
success step_qp_create(struct step_qp *posed, struct shortlist *list, const double *origin,
                       double *step, struct arena *arena);
void step_qp_move_origin(struct step_qp *posed, const double *origin);

/* Marks as active the items that the program holds. */
void step_qp_mark_active(const struct step_qp *posed);

struct dual_problem {
    struct face *face; /* any face to start from; the optimal one on return */
    const double *origin, *gradient;
    bool (*exchanged)(void *user, int64_t item); /* these three are as in struct qp */
    void *user;
    double vertex_length;
};

/* Solves the program by dual exchanges. Sets `step`, and the `multipliers` by position on the face.
 * Unless `is_feasible`, the exchanges were cut short and the step may violate the shortlist. */
success dual_exchange(const struct dual_problem *problem, double *step, double *multipliers,
                      bool *is_feasible);
