/* The point that the published algorithm moves, in the user's units, and the rows that it met. */
#pragma once

#include "model/archive.h"
#include "tall/master/face.h"
#include "tall/master/objective.h"

/* It must not move once created. */
struct interior_path {
    struct arena arena;
    struct run *run;
    int64_t n;
    struct shortlist list; /* the equalities, the bounds, and the rows met lately */
    struct master_objective objective;
    struct face face;
    double *x, *gradient, value;
    double *direction;
    double *work; /* room for three vectors */
    int64_t *sides;
};

/* How one step ended. */
struct arrival {
    int64_t item;     /* the nearest constraint on the way; -1 if there is none */
    bool is_interior; /* a minimum came before that constraint */
};

/* The caller frees the path, also after a failure. */
success path_create(struct interior_path *path, struct run *run,
                    const struct shortlist *equalities);
void path_free(struct interior_path *path);

success path_archive(struct archive *archive, struct interior_path *path);

/* Moves to x, unless the objective is undefined there. */
bool path_move_to(struct interior_path *path, const double *x);

/* Sweeps along `direction`, and moves to the first minimum or the nearest constraint. Members of
 * the face cannot block. With no end to the descent, it concludes the run. */
success path_step(struct interior_path *path, const char *kind, struct arrival *arrival);

/* Tests a point against all constraints, with a sweep, and gives its worst scaled violation. */
success path_violation(struct interior_path *path, const double *x, double *violation);

/* Empties the face for a new cycle, and forgets rows that are far away. */
success path_clear_face(struct interior_path *path);

/* Claims the point optimal, with the best multipliers that the rows through it allow. */
success path_hand_over(struct interior_path *path, const char *reason);
