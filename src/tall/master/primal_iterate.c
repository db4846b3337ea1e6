#include "tall/master/primal_iterate.h"

#include "core/vector.h"
#include "engines/descent/line_search.h"

bool walker_create(struct walker *walker, const struct goal *goal, struct list *list,
                   const double *start) {
    int64_t n = list->width;
    *walker = (struct walker){.pool = {.error = list->error}, .goal = goal, .list = list, .n = n};
    struct pool *pool = &walker->pool;
    walker->u = pool_copy(pool, start, n, sizeof *start);
    walker->gradient = pool_vector(pool, n);
    walker->hessian = goal->function.degree > 1 ? pool_matrix(pool, n, n) : NULL;
    walker->direction = pool_vector(pool, n);
    walker->multipliers = pool_vector(pool, n);
    walker->remainder = pool_vector(pool, n);
    walker->work = pool_matrix(pool, 3, n);
    walker->ratio_work = pool_matrix(pool, 2, list->count);
    walker->is_member = pool_allocate(pool, list->count, sizeof(bool));
    TRY(face_create(&walker->face, list, pool));
    walker->value = goal_evaluate(goal, start, walker->gradient);
    return true;
}

void walker_free(struct walker *walker) {
    pool_free(&walker->pool);
}

bool walker_move_to(struct walker *walker, const double *u) {
    double *gradient = walker->work + 2 * walker->n;
    double value = goal_evaluate(walker->goal, u, gradient);
    TRY(!isnan(value) && vector_is_finite(walker->n, u));
    vector_copy(walker->n, u, walker->u);
    vector_copy(walker->n, gradient, walker->gradient);
    walker->value = value;
    walker->hessian_is_current &= walker->goal->function.degree == 2;
    return true;
}

const double *walker_hessian(struct walker *walker) {
    const struct function *function = &walker->goal->function;
    if (walker->hessian && !walker->hessian_is_current)
        function->hessian(function->context, walker->u, walker->hessian);
    walker->hessian_is_current = true;
    return walker->hessian;
}

struct block walker_ratio_test(struct walker *walker) {
    for (int64_t i = 0; i < walker->list->count; i++)
        walker->is_member[i] = walker->list->items[i].is_pressed;
    return list_ratio_test(walker->list, walker->u, walker->direction, walker->is_member,
                           walker->ratio_work);
}

/* d'Hd, or 0 if rounding in H or in d could explain it. */
static double curvature_along(struct walker *walker) {
    const double *hessian = walker_hessian(walker), *d = walker->direction;
    int64_t n = walker->n;
    double curvature = 0, terms = 0;
    for (int64_t j = 0; hessian && j < n; j++) {
        curvature += d[j] * vector_dot(n, hessian + j * n, d);
        terms += fabs(d[j]) * vector_dot_magnitude(n, hessian + j * n, d);
    }
    if (terms == 0)
        return 0;
    double stray = 1e-26 * vector_largest(n * n, hessian) * vector_dot(n, d, d);
    return fabs(curvature) > 1e-14 * terms + stray ? curvature : 0;
}

/* The size of the terms that cancel in the value, judged from its expansion around u. */
static double value_magnitude(const struct walker *walker) {
    int64_t n = walker->n;
    double magnitude = fabs(walker->value) + vector_dot_magnitude(n, walker->gradient, walker->u);
    for (int64_t j = 0; walker->hessian_is_current && j < n; j++)
        magnitude += fabs(walker->hessian[j * n + j]) * walker->u[j] * walker->u[j];
    return magnitude;
}

double walker_best_step(struct walker *walker, double first, double limit, double accuracy) {
    const struct function *function = &walker->goal->function;
    double slope = vector_dot(walker->n, walker->gradient, walker->direction);
    if (function->degree <= 2) {
        double curvature = curvature_along(walker);
        if (curvature > 0)
            return fmin(fmax(-slope / curvature, 0), limit);
        return curvature < 0 || slope < 0 ? limit : 0;
    }
    struct line line = {function,          walker->u,
                        walker->direction, walker->value,
                        fmin(slope, 0),    1e-14 * value_magnitude(walker),
                        walker->work,      walker->work + walker->n};
    return line_minimize(&line, first, limit, accuracy);
}

void walker_advance(struct walker *walker, double step, struct block block, const char *kind) {
    vector_step(walker->n, walker->u, step, walker->direction, walker->work);
    walker_move_to(walker, walker->work);
    goal_count_step(walker->goal, kind, step >= block.step ? block.item : -1, walker->u);
}

void walker_count_exchange(struct walker *walker, int64_t item, const double *step) {
    if (walker->goal->run->trace)
        vector_step(walker->n, walker->u, 1, step, walker->work);
    goal_count_step(walker->goal, "exchange", item, walker->work);
}

/* The median slack, so that a huge bound or a tight row does not set it. */
bool walker_length_scale(const struct walker *walker, double *length) {
    const struct list *list = walker->list;
    struct pool pool = {.error = list->error};
    struct ranked *slacks = pool_allocate(&pool, list->count, sizeof *slacks);
    TRY(slacks);
    *length = vector_norm(walker->n, walker->u);
    list_slacks(list, walker->u, walker->ratio_work);
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++)
        if (walker->ratio_work[i] > 1e-9 * *length && isfinite(walker->ratio_work[i]))
            slacks[count++] = (struct ranked){walker->ratio_work[i], 0, i};
    ranking_select(slacks, count, (count - 1) / 2);
    *length += count > 0 ? slacks[(count - 1) / 2].key : 0;
    *length = *length > 0 ? *length : 1;
    pool_free(&pool);
    return true;
}

double walker_gradient_floor(const struct walker *walker) {
    return walker->gradient_floor / (1 + vector_norm(walker->n, walker->u));
}

/* Each entry of the remainder is measured against its own terms, since costs can differ by many
 * orders, with a floor at the rounding of the largest. Rounding never excuses more than the
 * tolerance. */
double walker_measure_remainder(struct walker *walker, int64_t count, const int64_t *items,
                                const double *multipliers) {
    int64_t n = walker->n;
    double *terms = walker->work;
    for (int64_t j = 0; j < n; j++)
        terms[j] = fabs(walker->gradient[j]);
    for (int64_t k = 0; k < count; k++) {
        const double *normal = list_normal(walker->list, items[k]);
        for (int64_t j = 0; j < n; j++)
            terms[j] += fabs(multipliers[k] * normal[j]);
    }
    double tolerance = walker->goal->run->tolerance / 2;
    double floor = 1e-15 * vector_largest(n, terms) + walker_gradient_floor(walker), ratio = 0;
    for (int64_t j = 0; j < n; j++) {
        double cancelled =
            walker->hessian ? vector_dot_magnitude(n, walker->hessian + j * n, walker->u) : 0;
        double unit = j < walker->list->problem->columns ? walker->list->scale[j] : 1;
        double allowed =
            fmin(1e-11 * terms[j] + 1e-15 * cancelled + floor, tolerance * (unit + terms[j]));
        if (walker->remainder[j] != 0)
            ratio = worst(ratio, fabs(walker->remainder[j]) / allowed);
    }
    return ratio;
}

double walker_stationarity(struct walker *walker, bool signed_only) {
    struct face *face = &walker->face;
    face_multipliers(face, walker->gradient, walker->multipliers, walker->remainder);
    for (int64_t k = 0; signed_only && k < face_size(face); k++) {
        if (walker->multipliers[k] < 0 && !face_item(face, k)->is_equality) {
            vector_step(walker->n, walker->remainder, walker->multipliers[k],
                        list_normal(walker->list, face->members[k]), walker->remainder);
            walker->multipliers[k] = 0;
        }
    }
    return walker_measure_remainder(walker, face_size(face), face->members, walker->multipliers);
}
