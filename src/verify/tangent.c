#include "verify/tangent.h"

#include "core/vector.h"
#include "linalg/dense.h"

double tangent_hold(struct qr *qr, const struct active_item *item, double *work) {
    double length = vector_norm(qr->n, item->normal);
    if (item->is_flat || !(length > 0) || qr->count == qr->n)
        return 0;
    qr_coordinates(qr, item->normal, work);
    vector_scale(qr->n, 1 / length, work);
    if (!(qr_distance(qr, work) > ACTIVE_DEPENDENCE))
        return 0;
    qr_append(qr, work);
    return length;
}

/* The Hessian on the directions across a factorization. */
struct spectrum {
    int64_t size;
    double *values, *vectors; /* rising; in the factorization's coordinates */
};

static success find_spectrum(const struct curvature_test *test, const struct qr *qr,
                             struct spectrum *spectrum, struct arena *arena) {
    int64_t n = test->n, size = n - qr->count;
    double *work = arena_matrix(arena, size, n);
    *spectrum = (struct spectrum){size, arena_vector(arena, size), arena_matrix(arena, size, size)};
    TRY(arena_ok(arena));
    if (size == 0)
        return OK;
    dense_congruence(size, n, qr->vectors + qr->count * n, test->hessian, work, spectrum->vectors);
    return dense_eigen(size, spectrum->vectors, spectrum->values, arena->error);
}

static bool presses(const struct curvature_test *test, const struct active_item *item) {
    return item->side == BOTH_SIDES ||
           fabs(item->multiplier) * vector_norm(test->n, item->normal) > test->least_force;
}

/* Whether the unit direction, or its opposite, moves to the inside of every active inequality. */
static bool is_allowed(const struct curvature_test *test, const double *direction) {
    bool forward = true, backward = true;
    for (int64_t k = 0; k < test->active->count; k++) {
        const struct active_item *item = &test->active->items[k];
        if (item->is_flat || presses(test, item))
            continue;
        double rate = (double)item->side * vector_dot(test->n, item->normal, direction) /
                      vector_norm(test->n, item->normal);
        forward &= !(rate < -ACTIVE_DEPENDENCE);
        backward &= !(rate > ACTIVE_DEPENDENCE);
    }
    return forward || backward;
}

static bool has_allowed_descent(const struct curvature_test *test, const struct qr *qr,
                                const struct spectrum *spectrum, double *direction) {
    for (int64_t k = 0; k < spectrum->size && spectrum->values[k] < -test->margin; k++) {
        dense_multiply_transposed(spectrum->size, test->n, qr->vectors + qr->count * test->n,
                                  spectrum->vectors + k * spectrum->size, direction);
        if (is_allowed(test, direction))
            return true;
    }
    return false;
}

/* Whether a direction curves down at all is hard to decide while some inequalities are active
 * without pressing. So this tries the eigenvectors, and then the directions that keep them all. */
static success examine(const struct curvature_test *test, enum curvature_sign *curvature,
                       struct arena *arena) {
    const struct active_item *items = test->active->items, *end = items + test->active->count;
    struct qr qr;
    struct spectrum spectrum;
    double *work = arena_vector(arena, test->n);
    TRY(work && qr_create(&qr, test->n, arena));
    qr_clear(&qr);
    bool inequality_presses = false;
    for (const struct active_item *item = items; item < end; item++)
        if (presses(test, item)) {
            tangent_hold(&qr, item, work);
            inequality_presses |= item->side != BOTH_SIDES;
        }
    TRY(find_spectrum(test, &qr, &spectrum, arena));
    if (spectrum.size == 0 || spectrum.values[0] > test->margin) {
        *curvature = CURVES_UP;
    } else if (spectrum.values[0] >= -test->margin) {
        *curvature = NEVER_DOWN;
    } else if (active_set_is_whole(test->active)) {
        bool only_down = !inequality_presses && spectrum.values[spectrum.size - 1] < -test->margin;
        bool descends = has_allowed_descent(test, &qr, &spectrum, work);
        for (const struct active_item *item = items; !descends && item < end; item++)
            tangent_hold(&qr, item, work);
        TRY(descends || find_spectrum(test, &qr, &spectrum, arena));
        descends |= spectrum.size > 0 && spectrum.values[0] < -test->margin;
        *curvature = !descends ? NEVER_DOWN : only_down ? CURVES_ONLY_DOWN : CURVES_DOWN;
    }
    return OK;
}

success tangent_curvature(const struct curvature_test *test, enum curvature_sign *curvature,
                          struct error *error) {
    struct arena arena = {.error = error};
    *curvature = CURVATURE_UNKNOWN;
    success ok =
        !vector_is_finite(test->n * test->n, test->hessian) || examine(test, curvature, &arena);
    arena_free(&arena);
    return ok;
}
