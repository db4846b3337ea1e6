/* There may be millions of equalities, and at most n are independent. A point in general position
 * on those found so far violates every equality that they do not imply, so sweeps toward such
 * points find the rest. */
#include "tall/equalities.h"

#include "core/random.h"
#include "core/vector.h"
#include "tall/master/face.h"
#include "tall/row_generation.h"

enum { INDEPENDENCE_LEVELS = 4 };

struct finder {
    struct run *run;
    struct shortlist *list;
    struct face face;
    double *work; /* room for three vectors */
};

/* Makes the new items that are independent into equalities, the most independent first. */
static void adopt_independent(struct finder *finder, int64_t first_new) {
    static const double independence[INDEPENDENCE_LEVELS] = {EQUALITY_LEVELS};
    for (int level = 0; level < INDEPENDENCE_LEVELS; level++) {
        for (int64_t i = first_new; i < finder->list->count; i++) {
            struct shortlist_item *item = &finder->list->items[i];
            if (!item->is_equality && face_add(&finder->face, i, independence[level]))
                item->is_equality = item->is_permanent = true;
        }
    }
}

/* A dependent equality is a combination of the face's; its limit must be the same combination. */
static success check_dependent(struct finder *finder, int64_t item) {
    struct shortlist *list = finder->list;
    struct face *face = &finder->face;
    double *weights = finder->work;
    face_multipliers(face, shortlist_normal(list, item), weights, weights + list->width);
    vector_drop_noise(face_size(face), SUM_ROUNDING, weights);
    double excess = list->items[item].limit, terms = fabs(excess), largest = 0;
    for (int64_t k = 0; k < face_size(face); k++) {
        excess -= weights[k] * face_item(face, k)->limit;
        terms += fabs(weights[k] * face_item(face, k)->limit);
        largest = fmax(largest, fabs(face_item(face, k)->limit));
    }
    if (!(fabs(excess) > LIMITS_AGREE * terms + SOLVE_ROUNDING * largest))
        return OK;
    list->items[item].multiplier = 1 / excess;
    for (int64_t k = 0; k < face_size(face); k++)
        face_item(face, k)->multiplier = -weights[k] / excess;
    RUN_CONCLUDE(finder->run, WEDGE_INFEASIBLE, "The equalities contradict each other.");
    return shortlist_store_multipliers(list, 1, finder->run->solution);
}

/* Rewrites the shortlist in the order of the face, without the dependent items. */
static success keep_members(struct finder *finder) {
    struct shortlist *list = finder->list;
    struct shortlist kept = shortlist_empty(list->problem, list->scale, false, list->error);
    for (int64_t k = 0; k < face_size(&finder->face); k++) {
        double *normal = shortlist_append(&kept, *face_item(&finder->face, k));
        if (!normal) {
            shortlist_free(&kept);
            return FAILED;
        }
        vector_copy(list->width, shortlist_normal(list, finder->face.set.members[k]), normal);
        finder->face.set.members[k] = k;
    }
    shortlist_free(list);
    *list = kept;
    return OK;
}

static success absorb(struct finder *finder, int64_t first_new) {
    adopt_independent(finder, first_new);
    for (int64_t i = first_new; i < finder->list->count && !finder->run->is_over; i++)
        TRY(finder->list->items[i].is_equality || check_dependent(finder, i));
    return keep_members(finder);
}

/* Restores twice, since the first move's rounding is as large as the distance that it covers. */
static void move_onto(const struct face *face, double *u, double *work) {
    face_restore(face, u, work);
    face_restore(face, u, work);
}

static void choose_probe(struct finder *finder, const double *u, double *probe) {
    int64_t n = finder->list->width;
    struct random random = random_stream(0, (uint64_t)face_size(&finder->face));
    vector_copy(n, u, probe);
    move_onto(&finder->face, probe, finder->work);
    double spread = vector_largest(n, probe) > 0 ? vector_largest(n, probe) : 1;
    for (int64_t j = 0; j < n; j++)
        probe[j] += random_uniform(&random, -spread, spread);
    move_onto(&finder->face, probe, finder->work);
    shortlist_unscale(finder->list, probe, probe);
}

static success list_violated(struct finder *finder, const double *u) {
    struct run *run = finder->run;
    double *probe = finder->work + 2 * finder->list->width;
    struct sweep_outcome outcome;
    choose_probe(finder, u, probe);
    return find_blockers(run, (struct sweep){.subset = {EQUALITY_ROWS, 0}}, probe, probe, NULL,
                         &outcome) &&
           shortlist_add_sides(finder->list, run->sweeper, outcome.count, outcome.sides);
}

static success find(struct finder *finder, double *u) {
    const struct problem *problem = finder->run->problem;
    for (int64_t j = 0; j < problem->columns; j++)
        TRY(problem->lower[j] != problem->upper[j] || shortlist_add_bound(finder->list, j, false));
    TRY(absorb(finder, 0));
    for (int64_t known = -1; finder->run->problem_class->equality_rows > 0 &&
                             finder->list->count > known && run_may_sweep(finder->run);) {
        known = finder->list->count;
        TRY(list_violated(finder, u) && absorb(finder, known));
    }
    move_onto(&finder->face, u, finder->work);
    return OK;
}

success equalities_find(struct shortlist *equalities, struct run *run, double *u) {
    struct arena arena = {.error = run->error};
    struct finder finder = {
        .run = run, .list = equalities, .work = arena_matrix(&arena, 3, equalities->width)};
    success ok = face_create(&finder.face, equalities, &arena) && find(&finder, u);
    arena_free(&arena);
    return ok;
}

success equalities_restore(struct shortlist *equalities, double *u) {
    struct arena arena = {.error = equalities->error};
    struct face face;
    double *work = arena_matrix(&arena, 2, equalities->width);
    success ok = face_create(&face, equalities, &arena);
    if (ok) {
        face_fill(&face);
        move_onto(&face, u, work);
    }
    arena_free(&arena);
    return ok;
}
