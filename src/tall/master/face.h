/* A face of the shortlist's feasible set: the one on which a working set of its items holds. */
#pragma once

#include "engines/active_set/working_set.h"
#include "tall/shortlist.h"

struct face {
    struct shortlist *list;
    struct working_set
        set; /* its members are items of the shortlist, and are marked active there */
};

/* Starts empty, with the plain metric. */
success face_create(struct face *face, struct shortlist *list, struct arena *arena);

static inline int64_t face_size(const struct face *face) {
    return face->set.qr.count;
}

static inline struct shortlist_item *face_item(const struct face *face, int64_t position) {
    return &face->list->items[face->set.members[position]];
}

/* Adds an item, and marks it active, unless less than `independence` of it lies across the face. */
bool face_add(struct face *face, int64_t item, double independence);

void face_drop(struct face *face, int64_t position);

/* Fills an empty factorization with the equalities, then the active items that are independent. */
void face_fill(struct face *face);

/* Empties the face of all but the equalities, with the plain metric. */
void face_reset(struct face *face);

/* result = the part of a vector that runs along the face. */
void face_project(struct face *face, const double *vector, double *result);

/* Moves u onto the face, by the shortest way. `work` has room for two vectors. */
void face_restore(const struct face *face, double *u, double *work);

/* The members' least-squares multipliers for a gradient, and what they leave of it. */
void face_multipliers(struct face *face, const double *gradient, double *multipliers,
                      double *remainder);

/* The paper's direction: it leaves every inequality of the face, and the level set of the gradient,
 * at the same rate, and keeps the equalities. False if there is none, as when the gradient depends
 * on the members. `work` has room for a vector. */
bool face_wedge_direction(struct face *face, const double *gradient, double *direction,
                          double *work);
