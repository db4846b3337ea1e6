#include "verify/tangent.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* A unit normal this close to the span of others depends on them. */
static const double dependence = 1e-8;

double tangent_hold(struct basis *basis, const struct active_item *item, double *work) {
    double length = vector_norm(basis->n, item->normal);
    if (item->is_flat || !(length > 0) || basis->count == basis->n)
        return 0;
    basis_coordinates(basis, item->normal, work);
    vector_scale(basis->n, 1 / length, work);
    if (!(basis_distance(basis, work) > dependence))
        return 0;
    basis_append(basis, work);
    return length;
}

/* The Hessian on the directions across a basis. */
struct spectrum {
    int64_t size;
    double *values, *vectors; /* rising; in the basis's coordinates */
};

static bool find_spectrum(const struct curvature_test *test, const struct basis *basis,
                          struct spectrum *spectrum, struct pool *pool) {
    int64_t n = test->n, size = n - basis->count;
    double *work = pool_matrix(pool, size, n);
    *spectrum = (struct spectrum){size, pool_vector(pool, size), pool_matrix(pool, size, size)};
    TRY(pool_ok(pool));
    if (size == 0)
        return true;
    dense_congruence(size, n, basis->vectors + basis->count * n, test->hessian, work,
                     spectrum->vectors);
    return dense_eigen(size, spectrum->vectors, spectrum->values, pool->error);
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
        forward &= !(rate < -dependence);
        backward &= !(rate > dependence);
    }
    return forward || backward;
}

static bool has_allowed_descent(const struct curvature_test *test, const struct basis *basis,
                                const struct spectrum *spectrum, double *direction) {
    for (int64_t k = 0; k < spectrum->size && spectrum->values[k] < -test->margin; k++) {
        dense_multiply_transposed(spectrum->size, test->n, basis->vectors + basis->count * test->n,
                                  spectrum->vectors + k * spectrum->size, direction);
        if (is_allowed(test, direction))
            return true;
    }
    return false;
}

/* Whether a direction curves down at all is hard to decide while some inequalities are active
 * without pressing. So this tries the eigenvectors, and then the directions that keep them all. */
static bool examine(const struct curvature_test *test, enum curvature *curvature,
                    struct pool *pool) {
    const struct active_item *items = test->active->items, *end = items + test->active->count;
    struct basis basis;
    struct spectrum spectrum;
    double *work = pool_vector(pool, test->n);
    TRY(work && basis_create(&basis, test->n, pool));
    basis_clear(&basis);
    bool inequality_presses = false;
    for (const struct active_item *item = items; item < end; item++)
        if (presses(test, item)) {
            tangent_hold(&basis, item, work);
            inequality_presses |= item->side != BOTH_SIDES;
        }
    TRY(find_spectrum(test, &basis, &spectrum, pool));
    if (spectrum.size == 0 || spectrum.values[0] > test->margin) {
        *curvature = CURVES_UP;
    } else if (spectrum.values[0] >= -test->margin) {
        *curvature = NEVER_DOWN;
    } else if (active_set_is_whole(test->active)) {
        bool only_down = !inequality_presses && spectrum.values[spectrum.size - 1] < -test->margin;
        bool descends = has_allowed_descent(test, &basis, &spectrum, work);
        for (const struct active_item *item = items; !descends && item < end; item++)
            tangent_hold(&basis, item, work);
        TRY(descends || find_spectrum(test, &basis, &spectrum, pool));
        descends |= spectrum.size > 0 && spectrum.values[0] < -test->margin;
        *curvature = !descends ? NEVER_DOWN : only_down ? CURVES_ONLY_DOWN : CURVES_DOWN;
    }
    return true;
}

bool tangent_curvature(const struct curvature_test *test, enum curvature *curvature,
                       struct error *error) {
    struct pool pool = {.error = error};
    *curvature = CURVATURE_UNKNOWN;
    bool ok =
        !vector_is_finite(test->n * test->n, test->hessian) || examine(test, curvature, &pool);
    pool_free(&pool);
    return ok;
}
