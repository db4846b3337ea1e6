#include "engines/active_set/working_set.h"

#include "core/vector.h"
#include "linalg/dense.h"

static const double independence = 1e-12;

double members_locate(struct qp *program, int64_t item) {
    int64_t n = program->n;
    if (item < program->m)
        qr_coordinates(&program->qr, program->normals + item * n, program->coordinates);
    for (int64_t k = 0; item >= program->m && k < n; k++)
        program->coordinates[k] = program->qr.vectors[k * n + item - program->m];
    double distance = qr_distance(&program->qr, program->coordinates);
    return distance > independence * vector_norm(n, program->coordinates) ? distance : 0;
}

void members_append(struct qp *program, int64_t item, enum hold hold) {
    program->holds[item] = hold;
    program->members[program->qr.count] = item;
    qr_append(&program->qr, program->coordinates);
}

void members_release(struct qp *program, int64_t item, double multiplier) {
    program->multipliers[item] = multiplier;
    program->holds[item] = multiplier > 0 ? HOLD_BELOW : multiplier < 0 ? HOLD_ABOVE : HOLD_NONE;
}

void members_drop(struct qp *program, int64_t position, double multiplier) {
    members_release(program, program->members[position], multiplier);
    memmove(program->members + position, program->members + position + 1,
            (size_t)(program->qr.count - position - 1) * sizeof *program->members);
    qr_remove(&program->qr, position, NULL);
}

static double product(const struct qp *program, int64_t item) {
    if (item >= program->m)
        return program->step[item - program->m];
    return dense_dot(program->n, program->normals + item * program->n, program->step);
}

static double limit(const struct qp *program, int64_t item, enum hold hold) {
    return hold == HOLD_UPPER ? program->upper[item] : program->lower[item];
}

/* The coordinates of what the multipliers leave of the gradient. */
static void locate_remainder(struct qp *program) {
    int64_t n = program->n, m = program->m;
    vector_step(n, program->gradient, -1, program->multipliers + m, program->work);
    for (int64_t i = 0; i < m; i++)
        if (program->multipliers[i] != 0)
            vector_step(n, program->work, -program->multipliers[i], program->normals + i * n,
                        program->work);
    qr_coordinates(&program->qr, program->work, program->coordinates);
}

/* Takes the members' part of the remainder into their multipliers. */
static void absorb_remainder(struct qp *program) {
    qr_solve(&program->qr, program->coordinates);
    for (int64_t k = 0; k < program->qr.count; k++)
        program->multipliers[program->members[k]] += program->coordinates[k];
}

/* The members' part of the gradient goes first, since its rounding could swamp the rest. */
void members_refresh(struct qp *program) {
    struct qr *qr = &program->qr;
    int64_t n = program->n, size = qr->count;
    double *pull = program->coordinates, *gaps = program->ratios;
    for (int64_t k = 0; k < size; k++)
        program->multipliers[program->members[k]] = 0;
    locate_remainder(program);
    absorb_remainder(program);
    locate_remainder(program);
    qr_combine(qr, size, n, pull, program->step);
    vector_scale(n, -1, program->step);
    for (int round = 0; round < 2; round++) {
        for (int64_t k = 0; k < size; k++) {
            int64_t item = program->members[k];
            gaps[k] = limit(program, item, program->holds[item]) - product(program, item);
        }
        qr_solve_transposed(qr, gaps);
        qr_combine(qr, 0, size, gaps, program->work);
        vector_step(n, program->step, 1, program->work, program->step);
        vector_step(size, pull, 1, gaps, pull);
    }
    absorb_remainder(program);
}
