#include "tall/master/face.h"

#include "core/vector.h"

#include <float.h>

success face_create(struct face *face, struct shortlist *list, struct arena *arena) {
    face->list = list;
    return working_set_create(&face->set, list->width, arena);
}

bool face_add(struct face *face, int64_t item, double independence) {
    if (face_size(face) == face->list->width)
        return false;
    qr_coordinates(&face->set.qr, shortlist_normal(face->list, item), face->set.coordinates);
    if (!working_set_admits(&face->set, independence))
        return false;
    working_set_append(&face->set, item);
    face->list->items[item].is_active = true;
    return true;
}

void face_drop(struct face *face, int64_t position) {
    face_item(face, position)->is_active = false;
    working_set_remove(&face->set, position);
}

void face_fill(struct face *face) {
    struct shortlist *list = face->list;
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].is_equality)
            list->items[i].is_active = face_add(face, i, EQUALITY_INDEPENDENCE);
    for (int64_t i = 0; i < list->count; i++)
        if (list->items[i].is_active && !list->items[i].is_equality)
            list->items[i].is_active = face_add(face, i, EXCHANGE_INDEPENDENCE);
}

void face_reset(struct face *face) {
    for (int64_t i = 0; i < face->list->count; i++)
        face->list->items[i].is_active = false;
    qr_clear(&face->set.qr);
    face_fill(face);
}

void face_project(struct face *face, const double *vector, double *result) {
    qr_coordinates(&face->set.qr, vector, face->set.coordinates);
    qr_combine(&face->set.qr, face_size(face), face->list->width, face->set.coordinates, result);
}

/* A gap of one rounding is left alone: on an ill-conditioned face, closing it would move far. */
void face_restore(const struct face *face, double *u, double *work) {
    const struct shortlist *list = face->list;
    double *gaps = work, *move = work + list->width;
    for (int64_t k = 0; k < face_size(face); k++) {
        int64_t item = face->set.members[k];
        gaps[k] = -shortlist_slack(list, item, u);
        if (fabs(gaps[k]) <=
            DBL_EPSILON * vector_dot_magnitude(list->width, shortlist_normal(list, item), u))
            gaps[k] = 0;
    }
    working_set_move(&face->set, gaps, move);
    vector_step(list->width, u, 1, move, u);
}

/* The second round refines the first. */
void face_multipliers(struct face *face, const double *gradient, double *multipliers,
                      double *remainder) {
    int64_t n = face->list->width;
    vector_fill(face_size(face), 0, multipliers);
    vector_copy(n, gradient, remainder);
    for (int round = 0; round < 2; round++) {
        qr_coordinates(&face->set.qr, remainder, face->set.coordinates);
        qr_solve(&face->set.qr, face->set.coordinates);
        for (int64_t k = 0; k < face_size(face); k++) {
            multipliers[k] += face->set.coordinates[k];
            vector_step(n, remainder, -face->set.coordinates[k],
                        shortlist_normal(face->list, face->set.members[k]), remainder);
        }
    }
}

/* This solves the paper's P alpha = e with the gradient added last: the part of the direction
 * within the members' span is fixed by them, and the part across makes up the descent. */
bool face_wedge_direction(struct face *face, const double *gradient, double *direction,
                          double *work) {
    int64_t n = face->list->width, size = face_size(face);
    double *within = work, *descent = face->set.coordinates;
    for (int64_t k = 0; k < size; k++)
        within[k] = face_item(face, k)->is_equality ? 0 : 1;
    qr_solve_transposed(&face->set.qr, within);

    qr_coordinates(&face->set.qr, gradient, descent);
    double whole = vector_norm(n, descent);
    for (int64_t k = 0; k < size; k++)
        descent[k] = face_item(face, k)->is_equality ? 0 : descent[k];
    double length = vector_normalize(n, descent);
    double across = qr_distance(&face->set.qr, descent);
    if (!(across * length > CYCLE_INDEPENDENCE * whole))
        return false;

    double missing = (1 + vector_dot(size, descent, within)) / (across * across);
    for (int64_t k = size; k < n; k++)
        within[k] = -missing * descent[k];
    qr_combine(&face->set.qr, 0, n, within, direction);
    vector_normalize(n, direction);
    return true;
}
