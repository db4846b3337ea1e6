#include "method/shortlist/dual.h"

#include "core/vector.h"
#include "linalg/dense.h"

/* A violation counts above `feasibility` times the row's own terms, plus `noise` times the length
 * of the point. */
static const double feasibility = 1e-12, noise = 1e-15;

/* In the user's units, that noise never excuses more than this. */
static const double loose = 1e-9;

static const double independence = 1e-13, least_pivot = 1e-11;

/* Pricing the whole list costs more than an exchange, so between two such pricings only the rows
 * that were violated most are priced, until the worst of them has fallen this far. */
static const double repricing_fraction = 0.25;

struct dual {
    const struct dual_problem *problem;
    struct face *face;
    const struct list *list;
    int64_t n;
    double *step, *multipliers;
    double *slacks; /* at the origin */
    double *products, *ratios, *work;
    bool *is_ignored; /* dependent on the face, and violated by rounding only */
    struct ranked *candidates;
    int64_t candidate_count;
    double repricing_level;
    double origin_length, length; /* the second includes the step's */
    double peak_length;           /* since the step was last computed afresh */
    bool is_fresh;
};

static double violation(const struct dual *dual, int64_t item) {
    return -dual->slacks[item] - dense_dot(dual->n, list_normal(dual->list, item), dual->step);
}

static void measure_step(struct dual *dual) {
    dual->length = dual->origin_length + sqrt(dense_dot(dual->n, dual->step, dual->step));
    dual->peak_length = fmax(dual->peak_length, dual->length);
}

/* Computes the model's minimum on the face, and its multipliers, from the factorization. */
static void refresh(struct dual *dual) {
    struct face *face = dual->face;
    int64_t n = dual->n, size = face_size(face);
    double *gradient = face->coordinates, *coordinates = dual->ratios;
    basis_coordinates(&face->basis, dual->problem->gradient, gradient);
    bool is_level = basis_distance(&face->basis, gradient) <= 2 * noise * vector_norm(n, gradient);
    for (int64_t k = 0; k < n; k++)
        coordinates[k] = is_level ? 0 : -gradient[k];
    basis_combine(&face->basis, size, n, coordinates, dual->step);
    vector_copy(size, gradient, dual->multipliers);
    for (int round = 0; round < 2; round++) {
        for (int64_t k = 0; k < size; k++)
            coordinates[k] = violation(dual, face->members[k]);
        face_move(face, coordinates, dual->work);
        vector_step(n, dual->step, 1, dual->work, dual->step);
        vector_step(size, dual->multipliers, 1, coordinates, dual->multipliers);
    }
    basis_solve(&face->basis, dual->multipliers);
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

static bool may_enter(const struct dual *dual, int64_t item, double amount) {
    const struct listed *listed = &dual->list->items[item];
    if (!(amount > 0) || !(amount > fmin(noise * dual->length, loose / listed->norm)) ||
        listed->is_pressed || listed->is_equality || dual->is_ignored[item])
        return false;
    const double *normal = list_normal(dual->list, item);
    if (amount > 2 * feasibility * dual->length)
        return true;
    double terms = vector_dot_magnitude(dual->n, normal, dual->problem->origin) +
                   vector_dot_magnitude(dual->n, normal, dual->step);
    return amount >
           feasibility * fmin(terms, 1 / listed->norm + fabs(listed->limit)) + 2 * noise * terms;
}

static int64_t price_candidates(struct dual *dual) {
    int64_t chosen = -1, kept = 0;
    double largest = dual->repricing_level;
    for (int64_t k = 0; k < dual->candidate_count; k++) {
        int64_t item = dual->candidates[k].id;
        double amount = violation(dual, item);
        if (!may_enter(dual, item, amount))
            continue;
        dual->candidates[kept++].id = item;
        if (amount > largest) {
            largest = amount;
            chosen = item;
        }
    }
    dual->candidate_count = kept;
    return chosen;
}

static int64_t price_all(struct dual *dual) {
    const struct list *list = dual->list;
    dense_multiply(list->count, dual->n, list->normals, dual->step, dual->products);
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++) {
        double amount = -dual->slacks[i] - dual->products[i];
        if (may_enter(dual, i, amount))
            dual->candidates[count++] = (struct ranked){-amount, 0, i};
    }
    dual->candidate_count = smaller(count, 8 + dual->n / 2);
    if (count == 0)
        return -1;
    ranking_select(dual->candidates, count, dual->candidate_count - 1);
    ranking_select(dual->candidates, dual->candidate_count, 0);
    dual->repricing_level = repricing_fraction * -dual->candidates[0].key;
    return dual->candidates[0].id;
}

/* The member whose multiplier reaches zero first as the entering one's grows. */
static struct block first_to_leave(const struct dual *dual) {
    struct block leaving = {-1, INFINITY};
    double least = least_pivot * vector_largest(face_size(dual->face), dual->ratios);
    for (int64_t k = 0; k < face_size(dual->face); k++) {
        double multiplier = dual->multipliers[k] > 0 ? dual->multipliers[k] : 0;
        if (dual->ratios[k] > least && multiplier < leaving.step * dual->ratios[k] &&
            !face_item(dual->face, k)->is_equality)
            leaving = (struct block){k, multiplier / dual->ratios[k]};
    }
    return leaving;
}

/* A row that depends on the face inherits the rounding of all the rows that it depends on. */
static bool is_inherited(const struct dual *dual, double amount) {
    double dependence = 1;
    for (int64_t k = 0; k < face_size(dual->face); k++)
        dependence += fabs(dual->ratios[k]);
    return amount <= fmin(noise * dependence, 10 * feasibility) * dual->length;
}

/* Raises the item's multiplier until the item holds, dropping members on the way. */
static void enter(struct dual *dual, int64_t item) {
    struct face *face = dual->face;
    double amount = violation(dual, item), multiplier = 0;
    basis_coordinates(&face->basis, list_normal(dual->list, item), face->coordinates);
    double least_distance = independence * vector_norm(dual->n, face->coordinates);
    for (bool has_dropped = false;; has_dropped = true) {
        int64_t size = face_size(face);
        vector_copy(size, face->coordinates, dual->ratios);
        basis_solve(&face->basis, dual->ratios);
        double distance = basis_distance(&face->basis, face->coordinates);
        bool is_dependent = !(distance > least_distance);
        struct block leaving = first_to_leave(dual);
        if (is_dependent && (leaving.item < 0 || (!has_dropped && is_inherited(dual, amount)))) {
            dual->is_ignored[item] = true;
            if (has_dropped)
                make_dual_feasible(dual);
            return;
        }
        double full = is_dependent ? INFINITY : amount / distance / distance;
        double rise = fmin(full, leaving.step);
        if (!is_dependent) {
            basis_combine(&face->basis, size, dual->n, face->coordinates, dual->work);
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

static bool exchange_until_feasible(struct dual *dual) {
    const struct dual_problem *problem = dual->problem;
    make_dual_feasible(dual);
    for (int64_t left = 1000 + 50 * dual->n + 5 * dual->list->count; left > 0; left--) {
        /* A step that has come back from far away still carries the rounding of that distance. */
        if (dual->peak_length > 100 * dual->length)
            refresh(dual);
        TRY(isfinite(dual->length));
        int64_t item = price_candidates(dual);
        item = item >= 0 ? item : price_all(dual);
        if (item < 0 && dual->is_fresh)
            return true;
        if (item < 0) {
            refresh(dual);
            continue;
        }
        enter(dual, item);
        TRY(dual->is_ignored[item] || !problem->watch ||
            problem->watch(problem->context, item, dual->step));
    }
    return false;
}

/* The origin may be feasible only within tolerance, in a set that is empty by a hair. Constraints
 * that it clearly violates are moved out to it, or the multipliers would grow without limit. */
static void measure_slacks(struct dual *dual) {
    list_slacks(dual->list, dual->problem->origin, dual->slacks);
    for (int64_t i = 0; i < dual->list->count; i++)
        if (dual->slacks[i] < -10 * noise * dual->origin_length &&
            !dual->list->items[i].is_equality)
            dual->slacks[i] = 0;
}

bool dual_exchange(const struct dual_problem *problem, double *step, double *multipliers,
                   bool *is_feasible) {
    const struct list *list = problem->face->list;
    struct pool pool = {.error = list->error};
    struct dual dual = {.problem = problem,
                        .face = problem->face,
                        .list = list,
                        .n = list->width,
                        .slacks = pool_vector(&pool, list->count),
                        .products = pool_vector(&pool, list->count),
                        .ratios = pool_vector(&pool, list->width),
                        .work = pool_vector(&pool, list->width),
                        .is_ignored = pool_allocate(&pool, list->count, sizeof(bool)),
                        .candidates = pool_allocate(&pool, list->count, sizeof(struct ranked)),
                        .origin_length = vector_norm(list->width, problem->origin)};
    dual.step = step;
    dual.multipliers = multipliers;
    bool allocated = pool_ok(&pool);
    if (allocated) {
        measure_slacks(&dual);
        *is_feasible = exchange_until_feasible(&dual);
    }
    pool_free(&pool);
    return allocated;
}
