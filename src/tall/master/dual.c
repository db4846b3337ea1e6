#include "tall/master/dual.h"

#include "core/vector.h"
#include "linalg/dense.h"
#include "tall/master/pricing.h"

static const double independence = 1e-13, least_pivot = 1e-11;

struct dual {
    const struct dual_problem *problem;
    struct face *face;
    const struct shortlist *list;
    int64_t n;
    double *step, *multipliers;
    struct pricing pricing; /* it ignores rows that depend on the face, within rounding */
    double *ratios, *work;
    double peak_length; /* since the step was last computed afresh */
    bool is_fresh;
};

static void measure_step(struct dual *dual) {
    pricing_measure_step(&dual->pricing);
    dual->peak_length = fmax(dual->peak_length, dual->pricing.length);
}

/* Computes the model's minimum on the face, and its multipliers, from the factorization. */
static void refresh(struct dual *dual) {
    struct face *face = dual->face;
    int64_t n = dual->n, size = face_size(face);
    double *gradient = face->coordinates, *coordinates = dual->ratios;
    qr_coordinates(&face->qr, dual->problem->gradient, gradient);
    bool is_level =
        qr_distance(&face->qr, gradient) <= 2 * VIOLATION_NOISE * vector_norm(n, gradient);
    for (int64_t k = 0; k < n; k++)
        coordinates[k] = is_level ? 0 : -gradient[k];
    qr_combine(&face->qr, size, n, coordinates, dual->step);
    vector_copy(size, gradient, dual->multipliers);
    for (int round = 0; round < 2; round++) {
        for (int64_t k = 0; k < size; k++)
            coordinates[k] = pricing_amount(&dual->pricing, face->members[k]);
        face_move(face, coordinates, dual->work);
        vector_step(n, dual->step, 1, dual->work, dual->step);
        vector_step(size, dual->multipliers, 1, coordinates, dual->multipliers);
    }
    qr_solve(&face->qr, dual->multipliers);
    dual->peak_length = 0;
    measure_step(dual);
    dual->is_fresh = true;
}

static void drop(struct dual *dual, int64_t position) {
    vector_copy(face_size(dual->face) - position - 1, dual->multipliers + position + 1,
                dual->multipliers + position);
    face_drop(dual->face, position);
}

/* Drops the members whose multiplier has the wrong sign, the worse half at a time. */
static void make_dual_feasible(struct dual *dual) {
    for (;;) {
        refresh(dual);
        double lowest = 0;
        for (int64_t k = 0; k < face_size(dual->face); k++)
            if (!face_item(dual->face, k)->is_equality)
                lowest = fmin(lowest, dual->multipliers[k]);
        if (lowest == 0)
            return;
        for (int64_t k = face_size(dual->face) - 1; k >= 0; k--)
            if (!face_item(dual->face, k)->is_equality && dual->multipliers[k] <= lowest / 2)
                drop(dual, k);
    }
}

/* The member whose multiplier reaches zero first as the entering one's grows. */
static struct blocker_step first_to_leave(const struct dual *dual) {
    struct blocker_step leaving = {-1, INFINITY};
    double least = least_pivot * vector_largest(face_size(dual->face), dual->ratios);
    for (int64_t k = 0; k < face_size(dual->face); k++) {
        double multiplier = dual->multipliers[k] > 0 ? dual->multipliers[k] : 0;
        if (dual->ratios[k] > least && multiplier < leaving.step * dual->ratios[k] &&
            !face_item(dual->face, k)->is_equality)
            leaving = (struct blocker_step){k, multiplier / dual->ratios[k]};
    }
    return leaving;
}

/* A row that depends on the face inherits the rounding of all the rows that it depends on. */
static bool is_inherited(const struct dual *dual, double amount) {
    double dependence = 1;
    for (int64_t k = 0; k < face_size(dual->face); k++)
        dependence += fabs(dual->ratios[k]);
    return amount <=
           fmin(VIOLATION_NOISE * dependence, 10 * VIOLATION_TOLERANCE) * dual->pricing.length;
}

/* Raises the item's multiplier until the item holds, dropping members on the way. */
static void enter(struct dual *dual, int64_t item) {
    struct face *face = dual->face;
    double amount = pricing_amount(&dual->pricing, item), multiplier = 0;
    qr_coordinates(&face->qr, shortlist_normal(dual->list, item), face->coordinates);
    double least_distance = independence * vector_norm(dual->n, face->coordinates);
    for (bool has_dropped = false;; has_dropped = true) {
        int64_t size = face_size(face);
        vector_copy(size, face->coordinates, dual->ratios);
        qr_solve(&face->qr, dual->ratios);
        double distance = qr_distance(&face->qr, face->coordinates);
        bool is_dependent = !(distance > least_distance);
        struct blocker_step leaving = first_to_leave(dual);
        if (is_dependent && (leaving.item < 0 || (!has_dropped && is_inherited(dual, amount)))) {
            dual->pricing.is_ignored[item] = true;
            if (has_dropped)
                make_dual_feasible(dual);
            return;
        }
        double full = is_dependent ? INFINITY : amount / distance / distance;
        double rise = fmin(full, leaving.step);
        if (!is_dependent) {
            qr_combine(&face->qr, size, dual->n, face->coordinates, dual->work);
            vector_step(dual->n, dual->step, rise, dual->work, dual->step);
            amount -= rise * distance * distance;
        }
        vector_step(size, dual->multipliers, -rise, dual->ratios, dual->multipliers);
        multiplier += rise;
        if (!(leaving.step < full))
            break;
        drop(dual, leaving.item);
    }
    dual->multipliers[face_size(face)] = multiplier;
    face_append(face, item);
    dual->is_fresh = false;
    measure_step(dual);
}

/* A vertex as far out as the proximal term lets a step go is held by the proximal term, and not by
 * its rows. */
static bool is_at_near_vertex(const struct dual *dual) {
    int64_t n = dual->n;
    return face_size(dual->face) == n &&
           dual->pricing.length <
               1e-4 * sqrt(dense_dot(n, dual->problem->gradient, dual->problem->gradient));
}

static bool exchange_until_feasible(struct dual *dual) {
    const struct dual_problem *problem = dual->problem;
    make_dual_feasible(dual);
    for (int64_t left = 1000 + 50 * dual->n + 5 * dual->list->count; left > 0; left--) {
        /* A step that has come back from far away still carries the rounding of that distance. */
        if (dual->peak_length > 100 * dual->pricing.length)
            refresh(dual);
        TRY(isfinite(dual->pricing.length));
        TRY(!problem->stops_at_vertex || !is_at_near_vertex(dual));
        int64_t item = pricing_worst(&dual->pricing);
        if (item < 0 && dual->is_fresh)
            return true;
        if (item < 0) {
            refresh(dual);
            continue;
        }
        enter(dual, item);
        TRY(dual->pricing.is_ignored[item] || !problem->watch ||
            problem->watch(problem->context, item, dual->step));
    }
    return false;
}

/* The origin may be feasible only within tolerance, in a set that is empty by a hair. Constraints
 * that it clearly violates are moved out to it, or the multipliers would grow without limit. */
static void relax_slacks(struct dual *dual) {
    for (int64_t i = 0; i < dual->list->count; i++)
        if (dual->pricing.slacks[i] < -10 * VIOLATION_NOISE * dual->pricing.origin_length &&
            !dual->list->items[i].is_equality)
            dual->pricing.slacks[i] = 0;
}

bool dual_exchange(const struct dual_problem *problem, double *step, double *multipliers,
                   bool *is_feasible) {
    const struct shortlist *list = problem->face->list;
    struct arena arena = {.error = list->error};
    struct dual dual = {.problem = problem,
                        .face = problem->face,
                        .list = list,
                        .n = list->width,
                        .ratios = arena_vector(&arena, list->width),
                        .work = arena_vector(&arena, list->width)};
    dual.step = step;
    dual.multipliers = multipliers;
    bool allocated = pricing_create(&dual.pricing, list, problem->origin, step, &arena);
    if (allocated) {
        relax_slacks(&dual);
        *is_feasible = exchange_until_feasible(&dual);
    }
    arena_free(&arena);
    return allocated;
}
