#include "engines/active_set/working_set.h"

#include "core/vector.h"

success working_set_create(struct working_set *set, int64_t n, struct arena *arena) {
    set->members = arena_allocate(arena, n, sizeof *set->members);
    set->coordinates = arena_vector(arena, n);
    TRY(qr_create(&set->qr, n, arena));
    qr_clear(&set->qr);
    return OK;
}

bool working_set_admits(const struct working_set *set, double independence) {
    return qr_distance(&set->qr, set->coordinates) >
           independence * vector_norm(set->qr.n, set->coordinates);
}

void working_set_append(struct working_set *set, int64_t item) {
    set->members[set->qr.count] = item;
    qr_append(&set->qr, set->coordinates);
}

void working_set_remove(struct working_set *set, int64_t position) {
    memmove(set->members + position, set->members + position + 1,
            (size_t)(set->qr.count - position - 1) * sizeof *set->members);
    qr_remove(&set->qr, position, set->coordinates);
}

void working_set_move(const struct working_set *set, double *changes, double *move) {
    qr_solve_transposed(&set->qr, changes);
    qr_combine(&set->qr, 0, set->qr.count, changes, move);
}
