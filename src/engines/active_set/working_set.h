/* Independent constraints that are held with equality, and the factorization of their normals. */
#pragma once

#include "linalg/qr_update.h"

struct working_set {
    struct qr qr;
    int64_t *members;    /* the owner's numbers for them, in the order of the factorization */
    double *coordinates; /* room for one vector's; see qr_coordinates */
};

/* Starts empty, with the plain metric. */
success working_set_create(struct working_set *set, int64_t n, struct arena *arena);

/* Whether more than the share `independence` of the vector in `coordinates` lies across the
 * members. */
bool working_set_admits(const struct working_set *set, double independence);

/* Adds the constraint whose normal is in `coordinates`. */
void working_set_append(struct working_set *set, int64_t item);

/* `coordinates` go on describing the vector that they did. */
void working_set_remove(struct working_set *set, int64_t position);

/* The shortest move that changes each member's product by `changes`, which is overwritten. */
void working_set_move(const struct working_set *set, double *changes, double *move);
