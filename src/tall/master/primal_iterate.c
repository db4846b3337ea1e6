#include "tall/master/primal_iterate.h"

#include "core/vector.h"
#include "engines/descent/line_search.h"

success iterate_create(struct primal_iterate *iterate, const struct master_objective *objective,
                       struct shortlist *list, const double *start) {
    int64_t n = list->width;
    *iterate = (struct primal_iterate){
        .arena = {.error = list->error}, .objective = objective, .list = list, .n = n};
    struct arena *arena = &iterate->arena;
    iterate->u = arena_copy(arena, start, n, sizeof *start);
    iterate->gradient = arena_vector(arena, n);
    iterate->hessian = objective->function.degree > 1 ? arena_matrix(arena, n, n) : NULL;
    iterate->direction = arena_vector(arena, n);
    iterate->multipliers = arena_vector(arena, n);
    iterate->remainder = arena_vector(arena, n);
    iterate->work = arena_matrix(arena, 3, n);
    iterate->ratio_work = arena_matrix(arena, 2, list->count);
    iterate->is_member = arena_allocate(arena, list->count, sizeof(bool));
    TRY(face_create(&iterate->face, list, arena));
    iterate->value = master_evaluate(objective, start, iterate->gradient);
    return OK;
}

void iterate_free(struct primal_iterate *iterate) {
    arena_free(&iterate->arena);
}

bool iterate_move_to(struct primal_iterate *iterate, const double *u) {
    double *gradient = iterate->work + 2 * iterate->n;
    double value = master_evaluate(iterate->objective, u, gradient);
    if (!(!isnan(value) && vector_is_finite(iterate->n, u)))
        return false;
    vector_copy(iterate->n, u, iterate->u);
    vector_copy(iterate->n, gradient, iterate->gradient);
    iterate->value = value;
    iterate->hessian_is_current &= iterate->objective->function.degree == 2;
    return true;
}

const double *iterate_hessian(struct primal_iterate *iterate) {
    const struct function *function = &iterate->objective->function;
    if (iterate->hessian && !iterate->hessian_is_current)
        function->hessian(function->context, iterate->u, iterate->hessian);
    iterate->hessian_is_current = true;
    return iterate->hessian;
}

struct blocker_step iterate_ratio_test(struct primal_iterate *iterate) {
    for (int64_t i = 0; i < iterate->list->count; i++)
        iterate->is_member[i] = iterate->list->items[i].is_active;
    return shortlist_ratio_test(iterate->list, iterate->u, iterate->direction, iterate->is_member,
                                iterate->ratio_work);
}

/* d'Hd, or 0 if rounding in H or in d could explain it. */
static double curvature_along(struct primal_iterate *iterate) {
    const double *hessian = iterate_hessian(iterate), *d = iterate->direction;
    int64_t n = iterate->n;
    double curvature = 0, terms = 0;
    for (int64_t j = 0; hessian && j < n; j++) {
        curvature += d[j] * vector_dot(n, hessian + j * n, d);
        terms += fabs(d[j]) * vector_dot_magnitude(n, hessian + j * n, d);
    }
    if (terms == 0)
        return 0;
    double stray = STRAY_CURVATURE * vector_largest(n * n, hessian) * vector_dot(n, d, d);
    return fabs(curvature) > SUM_ROUNDING * terms + stray ? curvature : 0;
}

/* The size of the terms that cancel in the value, judged from its expansion around u. */
static double value_magnitude(const struct primal_iterate *iterate) {
    int64_t n = iterate->n;
    double magnitude =
        fabs(iterate->value) + vector_dot_magnitude(n, iterate->gradient, iterate->u);
    for (int64_t j = 0; iterate->hessian_is_current && j < n; j++)
        magnitude += fabs(iterate->hessian[j * n + j]) * iterate->u[j] * iterate->u[j];
    return magnitude;
}

double iterate_best_step(struct primal_iterate *iterate, double first, double limit,
                         double accuracy) {
    const struct function *function = &iterate->objective->function;
    double slope = vector_dot(iterate->n, iterate->gradient, iterate->direction);
    if (function->degree <= 2) {
        double curvature = curvature_along(iterate);
        if (curvature > 0)
            return fmin(fmax(-slope / curvature, 0), limit);
        return curvature < 0 || slope < 0 ? limit : 0;
    }
    struct line line = {function,           iterate->u,
                        iterate->direction, iterate->value,
                        fmin(slope, 0),     SUM_ROUNDING * value_magnitude(iterate),
                        iterate->work,      iterate->work + iterate->n};
    return line_minimize(&line, first, limit, accuracy);
}

void iterate_advance(struct primal_iterate *iterate, double step, struct blocker_step block,
                     const char *kind) {
    vector_step(iterate->n, iterate->u, step, iterate->direction, iterate->work);
    iterate_move_to(iterate, iterate->work);
    master_count_step(iterate->objective, kind, step >= block.step ? block.item : -1, iterate->u);
}

void iterate_count_exchange(struct primal_iterate *iterate, int64_t item, const double *step) {
    if (iterate->objective->run->trace)
        vector_step(iterate->n, iterate->u, 1, step, iterate->work);
    master_count_step(iterate->objective, "exchange", item, iterate->work);
}

/* The median slack, so that a huge bound or a tight row does not set it. */
success iterate_length_scale(const struct primal_iterate *iterate, double *length) {
    const struct shortlist *list = iterate->list;
    struct arena arena = {.error = list->error};
    struct ranked *slacks = arena_allocate(&arena, list->count, sizeof *slacks);
    TRY(slacks);
    *length = vector_norm(iterate->n, iterate->u);
    shortlist_slacks(list, iterate->u, iterate->ratio_work);
    int64_t count = 0;
    for (int64_t i = 0; i < list->count; i++)
        if (iterate->ratio_work[i] > TIGHT_SLACK * *length && isfinite(iterate->ratio_work[i]))
            slacks[count++] = (struct ranked){iterate->ratio_work[i], 0, i};
    ranking_select(slacks, count, (count - 1) / 2);
    *length += count > 0 ? slacks[(count - 1) / 2].key : 0;
    *length = *length > 0 ? *length : 1;
    arena_free(&arena);
    return OK;
}

double iterate_gradient_floor(const struct primal_iterate *iterate) {
    return iterate->gradient_floor / (1 + vector_norm(iterate->n, iterate->u));
}

/* Each entry of the remainder is measured against its own terms, since costs can differ by many
 * orders, with a floor at the rounding of the largest. Rounding never excuses more than the
 * tolerance. */
double iterate_measure_remainder(struct primal_iterate *iterate, int64_t count,
                                 const int64_t *items, const double *multipliers) {
    int64_t n = iterate->n;
    double *terms = iterate->work;
    for (int64_t j = 0; j < n; j++)
        terms[j] = fabs(iterate->gradient[j]);
    for (int64_t k = 0; k < count; k++) {
        const double *normal = shortlist_normal(iterate->list, items[k]);
        for (int64_t j = 0; j < n; j++)
            terms[j] += fabs(multipliers[k] * normal[j]);
    }
    double tolerance = iterate->objective->run->tolerance / 2;
    double floor = ENTRY_ROUNDING * vector_largest(n, terms) + iterate_gradient_floor(iterate),
           ratio = 0;
    for (int64_t j = 0; j < n; j++) {
        double cancelled =
            iterate->hessian ? vector_dot_magnitude(n, iterate->hessian + j * n, iterate->u) : 0;
        double unit = j < iterate->list->problem->columns ? iterate->list->scale[j] : 1;
        double allowed = fmin(RATE_ROUNDING * terms[j] + ENTRY_ROUNDING * cancelled + floor,
                              tolerance * (unit + terms[j]));
        if (iterate->remainder[j] != 0)
            ratio = worst(ratio, fabs(iterate->remainder[j]) / allowed);
    }
    return ratio;
}

double iterate_stationarity(struct primal_iterate *iterate, bool signed_only) {
    struct face *face = &iterate->face;
    face_multipliers(face, iterate->gradient, iterate->multipliers, iterate->remainder);
    for (int64_t k = 0; signed_only && k < face_size(face); k++) {
        if (iterate->multipliers[k] < 0 && !face_item(face, k)->is_equality) {
            vector_step(iterate->n, iterate->remainder, iterate->multipliers[k],
                        shortlist_normal(iterate->list, face->set.members[k]), iterate->remainder);
            iterate->multipliers[k] = 0;
        }
    }
    return iterate_measure_remainder(iterate, face_size(face), face->set.members,
                                     iterate->multipliers);
}
