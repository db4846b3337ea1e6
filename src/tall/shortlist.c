#include "tall/shortlist.h"

#include "core/vector.h"
#include "linalg/dense.h"
#include "tall/row_generation.h"

#include <stdlib.h>

/* Rows are fetched in pieces of about this many entries, which stay in the cache. */
enum { FETCHED_ENTRIES = 1 << 16, FEWEST_FETCHED = 16, MOST_FETCHED = 1024 };

struct shortlist shortlist_empty(const struct problem *problem, const double *scale,
                                 bool has_margin, struct error *error) {
    return (struct shortlist){.problem = problem,
                              .scale = scale,
                              .width = problem->columns + has_margin,
                              .rows_have_margin = has_margin,
                              .error = error};
}

void shortlist_free(struct shortlist *list) {
    free(list->items);
    free(list->normals);
    list->items = NULL;
    list->normals = NULL;
    list->count = list->item_capacity = list->normal_capacity = 0;
}

double shortlist_slack(const struct shortlist *list, int64_t i, const double *u) {
    return dense_dot(list->width, shortlist_normal(list, i), u) - list->items[i].limit;
}

void shortlist_slacks(const struct shortlist *list, const double *u, double *slacks) {
    dense_multiply(list->count, list->width, list->normals, u, slacks);
    for (int64_t i = 0; i < list->count; i++)
        slacks[i] -= list->items[i].limit;
}

void shortlist_unscale(const struct shortlist *list, const double *u, double *x) {
    for (int64_t j = 0; j < list->problem->columns; j++)
        x[j] = u[j] * list->scale[j];
}

double *shortlist_append(struct shortlist *list, struct shortlist_item item) {
    if (!array_reserve(&list->items, &list->item_capacity, list->count + 1, sizeof item,
                       list->error) ||
        !array_reserve(&list->normals, &list->normal_capacity, list->count + 1,
                       (size_t)list->width * sizeof(double), list->error))
        return NULL;
    double *normal = list->normals + list->count * list->width;
    vector_fill(list->width, 0, normal);
    list->items[list->count++] = item;
    return normal;
}

/* Turns the newest item, which holds a scaled row and one of its limits, to face inward and to have
 * length 1. */
static void orient_newest(struct shortlist *list, double *normal, bool has_margin) {
    struct shortlist_item *item = &list->items[list->count - 1];
    int64_t n = list->problem->columns;
    double inward = constraint_is_upper(item->constraint) ? -1 : 1;
    double norm = vector_normalize(n, normal);
    item->norm = norm > 0 ? norm : 1;
    item->limit *= inward / item->norm;
    vector_scale(n, inward, normal);
    if (has_margin)
        normal[n] = 1;
}

success shortlist_add_bound(struct shortlist *list, int64_t column, bool is_upper) {
    double limit = (is_upper ? list->problem->upper : list->problem->lower)[column];
    double *normal = shortlist_append(
        list, (struct shortlist_item){bound_side(column, is_upper), limit, .is_permanent = true});
    TRY(normal);
    normal[column] = list->scale[column];
    orient_newest(list, normal, shortlist_has_margin(list));
    return OK;
}

success shortlist_add_bounds(struct shortlist *list) {
    const struct problem *problem = list->problem;
    for (int64_t j = 0; j < problem->columns; j++) {
        if (problem->lower[j] == problem->upper[j])
            continue;
        TRY(isinf(problem->lower[j]) || shortlist_add_bound(list, j, false));
        TRY(isinf(problem->upper[j]) || shortlist_add_bound(list, j, true));
    }
    return OK;
}

success shortlist_add_list(struct shortlist *list, const struct shortlist *other) {
    int64_t n = list->problem->columns;
    for (int64_t i = 0; i < other->count; i++) {
        double *normal = shortlist_append(list, other->items[i]);
        TRY(normal);
        for (int64_t j = 0; j < n; j++)
            normal[j] = shortlist_normal(other, i)[j] * (list->scale[j] / other->scale[j]);
        double change = list->scale == other->scale ? 0 : vector_normalize(n, normal);
        if (change > 0) {
            list->items[list->count - 1].limit /= change;
            list->items[list->count - 1].norm *= change;
        }
    }
    return OK;
}

static success add_side(struct shortlist *list, int64_t side, struct row row) {
    double limit = constraint_is_upper(side) ? row.upper : row.lower;
    if (isinf(limit) || (row.count == 0 && zero_row_holds(row.lower, row.upper)))
        return OK;
    double *normal =
        shortlist_append(list, (struct shortlist_item){.constraint = side, .limit = limit});
    TRY(normal);
    for (int64_t k = 0; k < row.count; k++)
        normal[row.columns[k]] = row.values[k] * list->scale[row.columns[k]];
    orient_newest(list, normal, list->rows_have_margin && row.lower != row.upper);
    return OK;
}

success shortlist_add_sides(struct shortlist *list, struct sweeper *sweeper, int64_t count,
                            const int64_t *sides) {
    struct row_set rows = row_set_empty(list->width, list->error);
    int64_t most = smaller(FEWEST_FETCHED + FETCHED_ENTRIES / list->width, MOST_FETCHED),
            numbers[MOST_FETCHED];
    success ok = OK;
    for (int64_t done = 0; ok && done < count; done += most) {
        int64_t piece = smaller(most, count - done);
        for (int64_t k = 0; k < piece; k++)
            numbers[k] = constraint_index(sides[done + k]);
        row_set_clear(&rows);
        ok = sweeper_fetch(sweeper, piece, numbers, &rows);
        for (int64_t k = 0; ok && k < piece; k++)
            ok = add_side(list, sides[done + k], row_set_at(&rows, k));
    }
    row_set_free(&rows);
    return ok;
}

double shortlist_violation(const struct shortlist *list, const double *u, double tolerance) {
    double violation = 0, noise = SUM_ROUNDING * vector_norm(list->width, u);
    for (int64_t i = 0; i < list->count; i++) {
        double shortfall = -shortlist_slack(list, i, u);
        if (!list->items[i].is_equality && shortfall > violation &&
            shortfall >
                noise + tolerance * vector_dot_magnitude(list->width, shortlist_normal(list, i), u))
            violation = shortfall;
    }
    return violation;
}

struct blocker_step shortlist_ratio_test(const struct shortlist *list, const double *u,
                                         const double *direction, const bool *is_exempt,
                                         double *work) {
    double *slacks = work, *rates = work + list->count;
    shortlist_slacks(list, u, slacks);
    dense_multiply(list->count, list->width, list->normals, direction, rates);
    double least_rate = SOLVE_ROUNDING * vector_norm(list->width, direction);
    double allowance = SUM_ROUNDING * vector_norm(list->width, u), longest = INFINITY;
    for (int64_t i = 0; i < list->count; i++) {
        bool may_block = !list->items[i].is_equality && !(is_exempt && is_exempt[i]);
        rates[i] = may_block && -rates[i] > least_rate ? -rates[i] : 0;
        slacks[i] = fmax(slacks[i], 0);
        if (rates[i] > 0)
            longest = fmin(longest, (slacks[i] + allowance) / rates[i]);
    }
    struct blocker_step block = {-1, INFINITY};
    for (int64_t i = 0; i < list->count; i++)
        if (rates[i] > (block.item < 0 ? 0 : rates[block.item]) && slacks[i] / rates[i] <= longest)
            block = (struct blocker_step){i, slacks[i] / rates[i]};
    return block;
}

success shortlist_prune(struct shortlist *list, const double *u, bool is_ray, int64_t kept) {
    if (list->count <= kept)
        return OK;
    struct arena arena = {.error = list->error};
    struct ranked *ranks = arena_allocate(&arena, 2 * list->count, sizeof *ranks);
    TRY(ranks);

    for (int64_t i = 0; i < list->count; i++) {
        bool stays = list->items[i].is_permanent || list->items[i].is_active;
        double slack = is_ray ? dense_dot(list->width, shortlist_normal(list, i), u)
                              : shortlist_slack(list, i, u);
        ranks[i] = (struct ranked){stays ? -INFINITY : slack, 0, i};
    }
    list->count = keep_tightest(ranks, list->count, kept);
    for (int64_t k = 0; k < list->count; k++) {
        vector_copy(list->width, shortlist_normal(list, ranks[k].id),
                    list->normals + k * list->width);
        list->items[k] = list->items[ranks[k].id];
    }
    arena_free(&arena);
    return OK;
}

void shortlist_set_multipliers(struct shortlist *list, int64_t count, const int64_t *items,
                               const double *multipliers) {
    for (int64_t i = 0; i < list->count; i++)
        list->items[i].multiplier = 0;
    for (int64_t k = 0; k < count; k++)
        list->items[items[k]].multiplier = multipliers[k];
}

static success collect_multipliers(const struct shortlist *list, double sign, struct entries *rows,
                                   double *z) {
    vector_fill(list->problem->columns, 0, z);
    for (int64_t i = 0; i < list->count; i++) {
        const struct shortlist_item *item = &list->items[i];
        if (item->multiplier == 0 || item->constraint == NO_CONSTRAINT)
            continue;
        double inward = constraint_is_upper(item->constraint) ? -1 : 1;
        double multiplier = sign * inward * item->multiplier / item->norm;
        if (item->constraint < 0)
            z[constraint_index(item->constraint)] += multiplier;
        else
            TRY(entries_add(rows, constraint_index(item->constraint), 0, multiplier, list->error));
    }
    return OK;
}

success shortlist_store_multipliers(const struct shortlist *list, double sign,
                                    struct solution *solution) {
    struct entries rows = {0};
    success ok = collect_multipliers(list, sign, &rows, solution->z) &&
                 solution_set_binding(solution, &rows);
    entries_free(&rows);
    return ok;
}
